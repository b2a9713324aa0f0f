import { directionOf, LANGUAGE_TAGS, LANGUAGES, type Language } from '$lib/domain/languages/languages';
import type { Catalogue } from '../languages/catalogue';

/** The words of the header and the footer. They are in the visitor's language around an English page too. */
export interface Frame {
  marks: { lang: Language; dir: 'ltr' | 'rtl' };
  skip: string;
  main: string;
  workspace: string;
  note: string;
  language: string;
  /** The switch's. An empty tag hands the choice back to the browser. */
  choices: { tag: Language | ''; name: string }[];
}

export function frameIn({ language, t }: Catalogue): Frame {
  return {
    marks: { lang: language, dir: directionOf(language) },
    skip: t('Skip to the content'),
    main: t('Main'),
    workspace: t('Workspace'),
    note: t('Self-hosted and open source.'),
    language: LANGUAGES[language],
    choices: [
      ...LANGUAGE_TAGS.map((tag) => ({ tag, name: LANGUAGES[tag] })),
      { tag: '', name: t('Automatic') },
    ],
  };
}
