import type { Page } from '@playwright/test';
import { ADMIN_TOKEN } from '../../support/server';
import { expect } from '../fixtures';
import type { Sites } from './sites';

type Step = (page: Page, sites: Sites) => Promise<unknown>;

export interface State {
  /** By default the server with the sample links. */
  site?: 'empty' | 'down';
  signedIn?: boolean;
  /** As chosen in the footer. Such a state is looked at on a phone only. */
  language?: string;
  /** For the route's `[code]`. */
  code?: string;
  /** In place of the route's own path. */
  path?: string;
  /** Before the page loads. */
  prepare?: Step;
  /** Once its scripts run. */
  act?: Step;
  /** Text that proves that the state was reached. */
  shows: string | RegExp;
}

/** By route, then by name. */
export type States = Record<string, Record<string, State>>;

/** Brings the page into the state, and returns its server's origin. */
export async function enter(page: Page, sites: Sites, route: string, state: State): Promise<string> {
  const { origin } = sites[state.site ?? 'busy'];
  if (state.signedIn) {
    const form = { token: ADMIN_TOKEN };
    await page.request.post(`${origin}/-/admin?/signIn`, { form, headers: { origin }, maxRedirects: 0 });
  }
  if (state.language) {
    await page.context().addCookies([{ name: 'shrink_language', value: state.language, url: origin }]);
  }
  await state.prepare?.(page, sites);
  await page.goto(origin + (state.path ?? route.replace('[code]', state.code ?? 'menu')));
  // SvelteKit adds its announcer once the page is interactive. Some pages have no scripts.
  if (await page.locator('body script').count()) {
    await page.locator('#svelte-announcer').waitFor({ state: 'attached' });
  }
  await state.act?.(page, sites);
  await expect(
    page.locator('main, .toast').getByText(state.shows).filter({ visible: true }).first(),
  ).toBeVisible();
  await page.evaluate(() => document.fonts.ready);
  return origin;
}

export function press(page: Page, name: string | RegExp): Promise<void> {
  return page.getByRole('button', { name, exact: true }).first().click();
}

export async function submit(page: Page, label: string, text: string): Promise<void> {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

export function openDetails(page: Page, selector = 'details'): Promise<void> {
  return page.locator(selector).evaluateAll((all) => all.forEach((one) => one.setAttribute('open', '')));
}

/** The page's own calls get no answer from now on, so that it stays loading. */
export function stall(page: Page): Promise<unknown> {
  return page.route('**', (route) =>
    ['fetch', 'xhr'].includes(route.request().resourceType()) ? undefined : route.continue(),
  );
}

/** The page's own calls fail from now on. */
export function cutOff(page: Page): Promise<unknown> {
  return page.route('**', (route) =>
    ['fetch', 'xhr'].includes(route.request().resourceType()) ? route.abort() : route.continue(),
  );
}
