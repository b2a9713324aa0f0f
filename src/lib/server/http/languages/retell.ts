// The use cases refuse in English, for the API. A page finds the `phrase` that a refusal was made from by its text,
// so that neither a schema, a stored answer nor a use case has to know of languages.
import { messageKey, translator, type Wording } from '$lib/domain/languages/wording';

const GROUPED_NUMBER = /^\d{1,3}(,\d{3})+$/;
/** Refusals quote what was typed only in part, so none is longer. */
const MAX_LENGTH = 2000;

function patternOf(template: string): RegExp {
  const literal = template.replace(/[.*+?^$()|[\]\\]/g, '\\$&');
  return new RegExp(`^${literal.replace(/{(\w+)}/g, '(?<$1>.+?)')}$`, 's');
}

/** `{subject}` and `{cause}` are phrases themselves, and `{list}` is an English list. Other values are kept. */
export function reteller(wording: Wording, messages: string[]): (english: string) => string {
  const t = translator(wording);
  const fixedLength = (template: string): number => template.replace(/{\w+}/g, '').length;
  const isOpen = (template: string): number => Number(template.startsWith('{'));
  // Where two fit, the one with a fixed start is meant, and then the one that leaves less to its values.
  const templates = messages
    .filter((message) => message.includes('{'))
    .sort((one, other) => isOpen(one) - isOpen(other) || fixedLength(other) - fixedLength(one))
    .map((template) => ({ template, pattern: patternOf(template) }));

  function retoldValue(name: string, value: string): string | number {
    if (name === 'subject' || name === 'cause') return retell(value);
    if (name === 'list') return new Intl.ListFormat(wording.locale).format(value.split(/, | and /));
    return GROUPED_NUMBER.test(value) ? Number(value.replaceAll(',', '')) : value;
  }

  function retell(english: string): string {
    if (messageKey(english) in wording.texts || english.length > MAX_LENGTH) return t(english);
    for (const { template, pattern } of templates) {
      const values = Object.entries(pattern.exec(english)?.groups ?? {});
      if (values.length === 0) continue;
      return t(template, Object.fromEntries(values.map(([name, value]) => [name, retoldValue(name, value)])));
    }
    return english;
  }
  return retell;
}
