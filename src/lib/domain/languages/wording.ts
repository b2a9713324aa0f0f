// A message is written in English where it is used, and that text is also its name in the catalogues.
import type { Language } from './languages';

export type Values = Record<string, string | number>;
export type Translate = (english: string, values?: Values) => string;

/** What a page needs in order to speak one language. It is plain data, and travels in the page. */
export interface Wording {
  language: Language;
  dir: 'ltr' | 'rtl';
  /** For Intl. */
  locale: string;
  /** By `messageKey`. A plural's form is under that key, a space and its category, such as `few`. */
  texts: Record<string, string>;
}

export const ENGLISH: Wording = { language: 'en', dir: 'ltr', locale: 'en-GB', texts: {} };

/**
 * Hashes a message into a short key, so that a translation need not carry its English. Lint checks that no two
 * collide.
 */
export function messageKey(english: string): string {
  return [...english].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) >>> 0, 0).toString(36);
}

/** Fills in a message's placeholders. A `{name}` without a value stays. */
export function fill(text: string, values: Values = {}, locale = 'en-US'): string {
  return text.replace(/{(\w+)}/g, (mark, name: string) => values[name]?.toLocaleString(locale) ?? mark);
}

export function translator({ texts, locale }: Wording): Translate {
  return (english, values) => fill(texts[messageKey(english)] ?? english, values, locale);
}

/**
 * English for now, as the API needs it, and marked for the catalogues. A page translates it when it shows it:
 * with `t` if it has no values, and otherwise with a catalogue's `retell`.
 */
/* @__NO_SIDE_EFFECTS__ */
export function phrase(english: string, values?: Values): string {
  return values ? fill(english, values) : english;
}
