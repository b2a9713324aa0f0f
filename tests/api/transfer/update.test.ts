import { afterAll, beforeAll, expect, test } from 'vitest';
import { userOf } from '../../support/clients/cli';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const url = 'https://example.com/a';
let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

async function team() {
  const workspace = await workspaceOn(shrink);
  const { run } = userOf(shrink.origin, { SHRINK_KEY: workspace.keys.editor });
  return {
    ...workspace,
    exported: async (...flags: string[]) => (await run(['export', ...flags])).stdout,
    update: async (input: string, ...flags: string[]) =>
      JSON.parse((await run(['import', '--update', '--json', ...flags], { input })).stdout),
    read: async (code: string) => (await workspace.call('GET', `links/${code}`)).body.data,
  };
}

test('an unedited export is no change', async () => {
  const { shorten, exported, update } = await team();
  const banned = await shorten({ url });
  await shrink.api('POST', `/api/v1/bans/${banned.code}`, { token: ADMIN_TOKEN, body: {} });
  await shorten({ url, password: 'open sesame', title: '=1+1', tags: ['a, b', '[c]', "'d"] });
  await shorten({ url, rules: [{ when: { country: ['DE'] }, url: `${url}/de` }], forward_query: true });
  await shorten({ url, ttl_seconds: 60, max_clicks: 3, redirect_status: 301, locked: true, listed: true });
  await shrink.clock.advance(120_000);
  expect(await update(await exported('--format', 'csv'))).toMatchObject({
    updated: 0,
    imported: 0,
    unchanged: 4,
    skipped: [],
    change: null,
  });
});

test('a filtered export comes back edited, in the columns that it has, and is undone', async () => {
  const { shorten, call, exported, update, read } = await team();
  await shorten({ url, customAlias: 'menu', title: 'Menu', tags: ['print'], password: 'open sesame' });
  await shorten({ url, customAlias: 'fixed', locked: true });
  await shrink.api('POST', '/api/v1/shorten', { body: { url, customAlias: 'foreign' } });
  const csv = await exported('--format', 'csv', '--tag', 'print');
  expect(csv).not.toContain('fixed');
  expect((await exported('--search', 'menu')).match(/"code":"\w+"/g)).toEqual(['"code":"menu"']);
  expect((await update(csv.replace('Menu', 'Card'), '--dry-run')).differences).toEqual([
    { code: 'menu', domain: null, before: { title: 'Menu' }, after: { title: 'Card' } },
  ]);

  const rows = ['menu', 'fixed', 'foreign', 'menu', 'fresh'].map((code) => `${code},${url}/new,\n`);
  const summary = await update(`code,url,tags\n${rows.join('')}`);
  expect(summary).toMatchObject({
    updated: 1,
    imported: 1,
    skipped: [{ line: 3 }, { line: 4 }, { line: 5 }],
  });
  expect(await read('menu')).toMatchObject({
    originalUrl: `${url}/new`,
    title: 'Menu',
    tags: [],
    enabled: true,
  });
  await call('POST', `changes/${summary.change}/undo`);
  expect(await read('menu')).toMatchObject({ originalUrl: url, tags: ['print'] });
});
