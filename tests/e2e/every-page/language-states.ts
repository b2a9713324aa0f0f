import type { Page } from '@playwright/test';
import { openDetails, type State, type States } from './state';

async function shorten(page: Page, text: string): Promise<void> {
  await page.locator('[name=url]').fill(text);
  await page.keyboard.press('Enter');
}

/** Arabic runs the other way, and German has the longest words. */
function inBoth(name: string, state: Omit<State, 'shows'>, ar: string, de: string): Record<string, State> {
  return {
    [`${name} in Arabic`]: { ...state, language: 'ar', shows: ar },
    [`${name} in German`]: { ...state, language: 'de', shows: de },
  };
}

export const LANGUAGE_STATES: States = {
  '/': {
    ...inBoth(
      'options and an error',
      { act: (page) => shorten(page, 'hello').then(() => openDetails(page)) },
      'ليس عنوان ويب',
      'keine Webadresse',
    ),
    ...inBoth(
      'result',
      { act: (page) => shorten(page, 'example.com/a/') },
      'رابط الإدارة',
      'Verwaltungslink',
    ),
  },
  '/preview/[code]': inBoth('rules', { code: 'app', act: (page) => openDetails(page) }, 'القاعدة', 'Regel 1'),
  '/-/report/[code]': inBoth('form', {}, 'ما المشكلة', 'Was stimmt'),
  '/-/about': inBoth('plain', {}, 'ما يُخزَّن', 'Was gespeichert wird'),
};
