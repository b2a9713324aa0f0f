import { weightedLanguages } from './accept-language';

/** Each by its tag, with its name in itself. All but English have a catalogue in src/translations. */
export const LANGUAGES = {
  en: 'English',
  de: 'Deutsch',
  es: 'Español',
  fr: 'Français',
  'pt-BR': 'Português (Brasil)',
  ja: '日本語',
  'zh-Hans': '简体中文',
  ar: 'العربية',
};
export type Language = keyof typeof LANGUAGES;
export const LANGUAGE_TAGS = Object.keys(LANGUAGES) as Language[];

const RIGHT_TO_LEFT: Language[] = ['ar'];

export function directionOf(language: Language): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.includes(language) ? 'rtl' : 'ltr';
}

const baseOf = (tag: string): string | undefined => tag.toLowerCase().split(/[-_]/, 1)[0];

/** The language that serves a tag of any region or script: `de-AT` gets `de`, and `pt-PT` gets `pt-BR`. */
export function languageFor(tag: string): Language | undefined {
  return (
    LANGUAGE_TAGS.find((own) => own.toLowerCase() === tag.toLowerCase()) ??
    LANGUAGE_TAGS.find((own) => baseOf(own) === baseOf(tag))
  );
}

/** The most wanted language of an Accept-Language header that Shrink has. */
export function acceptedLanguage(acceptLanguage: string): Language | undefined {
  return weightedLanguages(acceptLanguage).map(languageFor).find(Boolean);
}
