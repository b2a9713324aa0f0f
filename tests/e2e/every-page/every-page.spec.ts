import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { NOTICES } from '../../../src/lib/domain/visits/notices';
import { findRoutes } from '../../support/clients/routes';
import { ADMIN_STATES } from './admin-states';
import { keyboardProblems } from './keyboard';
import { LANGUAGE_STATES } from './language-states';
import { AS_MEMBER, MEMBER_STATES } from './member-states';
import { LIST_STATES } from './list-states';
import { OWNER_STATES } from './owner-states';
import { test } from './sites';
import { enter, type States } from './state';
import { VISITOR_STATES } from './visitor-states';
import { WEBHOOK_STATES } from './webhook-states';
import { expect } from '../fixtures';

const STATES: States = {
  ...VISITOR_STATES,
  ...OWNER_STATES,
  ...ADMIN_STATES,
  ...LIST_STATES,
  ...MEMBER_STATES,
  ...WEBHOOK_STATES,
};
for (const [route, states] of [AS_MEMBER, LANGUAGE_STATES].flatMap(Object.entries))
  STATES[route] = { ...STATES[route], ...states };
const VIEWS = [
  { colorScheme: 'light', width: 1280 },
  { colorScheme: 'dark', width: 360 },
] as const;
/** A folder that gets a picture of every state in every view, for looking at them. */
const SCREENSHOTS = process.env.SHRINK_TEST_SCREENSHOTS;

async function axeFaults(page: Page): Promise<string[]> {
  // Legacy mode saves a second tab for each run. It differs only for frames, which no page has.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'], rules: { 'target-size': { enabled: true } } })
    .analyze();
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
  );
}

test('every page and every notice has a state', () => {
  const pages = findRoutes().filter(({ isPage }) => isPage);
  const covered = Object.keys(STATES).filter((id) => Object.keys(STATES[id]!).length > 0);
  expect(covered.sort()).toEqual(pages.map(({ id }) => id).sort());
  expect(Object.keys(STATES['/-/notice/[kind]']!).sort()).toEqual(Object.keys(NOTICES).sort());
});

test('the keyboard check finds a control that Tab skips, a hidden focus and a trap', async ({ page }) => {
  await page.setContent(`
    <button>Fine</button><button tabindex="-1">Skipped</button><button style="outline: none">Hidden</button>
    <button onkeydown="event.preventDefault()">Trap</button>`);
  expect(await keyboardProblems(page)).toEqual([
    expect.stringMatching(/^Tab cannot leave .*Trap/),
    expect.stringMatching(/^Tab does not reach .*Skipped/),
    expect.stringMatching(/^No focus shows on .*Hidden/),
  ]);
});

for (const [route, states] of Object.entries(STATES)) {
  for (const [name, state] of Object.entries(states)) {
    test(`${route}, ${name}: accessible, fits, and asks only its own server`, async ({ page, sites }) => {
      test.slow(route === '/-/docs', 'It is by far the longest page.');
      const origins = new Set<string>();
      const complaints: string[] = [];
      page.on('request', (request) => {
        if (/^http/.test(request.url())) origins.add(new URL(request.url()).origin);
      });
      page.on('pageerror', (error) => complaints.push(error.message));
      // What the policy stops never becomes a request.
      page.on(
        'console',
        (line) => /Content.Security.Policy/i.test(line.text()) && complaints.push(line.text()),
      );

      const origin = await enter(page, sites, route, state);
      for (const { colorScheme, width } of state.language ? VIEWS.slice(1) : VIEWS) {
        const view = `${colorScheme} at ${width}px`;
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize({ width, height: 740 });
        if (SCREENSHOTS) {
          const file = `${route} ${name} ${width}`.replace(/\W+/g, '-').replace(/^-/, '');
          const clip = { x: 0, y: 0, width, height: 4000 };
          await page.screenshot({ path: join(SCREENSHOTS, `${file}.png`), fullPage: true, clip });
        }
        expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(width);
        expect.soft(await axeFaults(page), view).toEqual([]);
        expect.soft(await keyboardProblems(page), view).toEqual([]);
      }
      expect([...origins]).toEqual([origin]);
      expect(complaints).toEqual([]);
    });
  }
}
