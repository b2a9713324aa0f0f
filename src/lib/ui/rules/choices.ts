// The countries and languages that the editor offers by name. The browser knows them, so no list is shipped.
import { isCountry } from '$lib/domain/rules/country';
import { namesOf } from '$lib/domain/rules/words';

export type ChoiceKind = 'country' | 'language';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const PAIRS = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
/** Regions with a code that no visitor comes from. */
const NO_COUNTRIES = ['EU', 'EZ', 'QO', 'UN', 'XA', 'XB'];
const LONGER_TAGS = ['en-GB', 'en-US', 'es-419', 'fil', 'fr-CA', 'pt-BR', 'pt-PT', 'zh-CN', 'zh-HK', 'zh-TW'];

const CODES: Record<ChoiceKind, () => string[]> = {
  country: () =>
    PAIRS.map((pair) => pair.toUpperCase()).filter((code) => isCountry(code) && !NO_COUNTRIES.includes(code)),
  language: () => [...PAIRS.filter((pair) => new Intl.Locale(pair).language === pair), ...LONGER_TAGS],
};

/** Names a choice for display. A code without a name is returned as it is. */
export function nameOf(kind: ChoiceKind, code: string): string {
  return (
    (kind === 'country' ? namesOf('region', [code.toUpperCase()]) : namesOf('language', [code]))[0] ?? code
  );
}

export function choicesOf(kind: ChoiceKind): { code: string; name: string }[] {
  return CODES[kind]()
    .map((code) => ({ code, name: nameOf(kind, code) }))
    .filter(({ code, name }) => name !== code)
    .sort((one, other) => one.name.localeCompare(other.name, 'en'));
}
