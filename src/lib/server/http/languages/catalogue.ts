import { directionOf, type Language } from '$lib/domain/languages/languages';
import { ENGLISH, messageKey, translator, type Translate, type Wording } from '$lib/domain/languages/wording';
import type { Failure } from '$lib/domain/result';
import { visitorLanguage } from './choice';
import { isTranslated, showsMessagesOf } from './pages';
import { reteller } from './retell';

export interface Catalogue {
  language: Language;
  t: Translate;
  /** Translates what `phrase` made, with its values filled in. Other text stays as it is. */
  retell(english: string): string;
  /** With only the messages that the route's page can show. */
  wordingFor(routeId: string | null): Wording;
}

const FILES = import.meta.glob<string>('/src/translations/*.po', { query: '?raw', import: 'default' });
/** Where refusals are worded. A rule's “{one}, or {other}” would fit too many of them. */
const REFUSES = /lib\/(server|domain)\/(?!rules\/words)/;
/** The order of a PO file's plural forms. */
const PLURAL_CATEGORIES = ['zero', 'one', 'two', 'few', 'many', 'other'] as const;

const IN_ENGLISH: Catalogue = {
  language: 'en',
  t: translator(ENGLISH),
  retell: (english) => english,
  wordingFor: () => ENGLISH,
};

async function readCatalogue(language: Language): Promise<Catalogue> {
  const [{ default: PO }, source] = await Promise.all([
    import('pofile'),
    FILES[`/src/translations/${language}.po`]?.(),
  ]);
  const { items } = PO.parse(source ?? '');
  const dir = directionOf(language);
  // Versions of ICU disagree about the digits for Arabic, and a page's server and browser must not.
  const locale = `${language}-u-nu-latn`;
  const { pluralCategories } = new Intl.PluralRules(locale).resolvedOptions();
  const categories = PLURAL_CATEGORIES.filter((category) => pluralCategories.includes(category));
  // In right-to-left text, a value such as a URL keeps a direction of its own. The mark at the start is for a
  // message that is nothing but values, and becomes a value itself.
  const isolated = (text: string): string =>
    dir === 'rtl' ? text.replace(/^{/, '\u200f{').replace(/{\w+}/g, '\u2068$&\u2069') : text;

  function wordingOf(messages: typeof items): Wording {
    const texts = messages.flatMap(({ msgid, msgid_plural, msgstr }) =>
      msgstr.flatMap((text, form) => {
        const category = form === msgstr.length - 1 ? 'other' : categories[form];
        return text ? [[messageKey(msgid) + (msgid_plural ? ` ${category}` : ''), isolated(text)]] : [];
      }),
    );
    return { language, dir, locale, texts: Object.fromEntries(texts) };
  }

  const whole = wordingOf(items);
  const byRoute = new Map<string | null, Wording>();
  return {
    language,
    t: translator(whole),
    retell: reteller(
      whole,
      items
        .filter(({ references }) => references.some((file) => REFUSES.test(file)))
        .map(({ msgid }) => msgid),
    ),
    wordingFor(routeId) {
      if (!isTranslated(routeId)) return ENGLISH;
      const wording =
        byRoute.get(routeId) ??
        wordingOf(
          items.filter(({ references }) => references.some((file) => showsMessagesOf(routeId, file))),
        );
      byRoute.set(routeId, wording);
      return wording;
    },
  };
}

const loaded: Partial<Record<Language, Promise<Catalogue>>> = { en: Promise.resolve(IN_ENGLISH) };

/** The visitor's. It is read when the first one asks for it. */
export function catalogueFor({ app, visit }: App.Locals): Promise<Catalogue> {
  const language = visitorLanguage(app, visit.headers);
  return (loaded[language] ??= readCatalogue(language));
}

/** A use case's refusal, as a translated page shows it. */
export async function inVisitorsLanguage(locals: App.Locals, refusal: Failure): Promise<Failure> {
  return { ...refusal, message: (await catalogueFor(locals)).retell(refusal.message) };
}
