import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { userOf } from '../../support/clients/cli';
import { overHttp, runMcp } from '../../support/clients/mcp';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const url = 'https://example.com/menu';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
});
afterAll(() => shrink.stop());

const linesOf = ({ stdout }: { stdout: string }) => stdout.split('\n').filter(Boolean);
const objectsOf = (output: { stdout: string }) => linesOf(output).map((line) => JSON.parse(line));

describe('the command line', () => {
  test('works in a key’s workspace, saves no token, and never falls back on the admin’s', async () => {
    const { id, keys } = await workspaceOn(shrink);
    const { run, tokensFile } = userOf(shrink.origin, { SHRINK_KEY: keys.editor, ADMIN_TOKEN });
    const [made] = objectsOf(await run(['shorten', url, '--json']));
    expect(made).toMatchObject({ workspace: id, manageToken: null });
    expect(existsSync(tokensFile)).toBe(false);
    expect((await run(['edit', '--title', 'Menu', '--', made.code])).stdout).toContain('Menu');

    const invitation = `${shrink.origin}/-/sign-in#${keys.viewer}`;
    const refused = await run(['delete', made.shortUrl], { env: { SHRINK_KEY: invitation } });
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('role editor or owner') });
    expect((await run(['delete', made.shortUrl, '--token', keys.owner])).code).toBe(0);
    expect((await run(['list'], { env: { SHRINK_KEY: 'shk_cut' } })).stderr).toContain('SHRINK_KEY must be');
  });

  test('imports, lists through all pages, filters and exports one workspace', async () => {
    const team = await workspaceOn(shrink);
    await shrink.shorten({ url: 'https://example.com/stranger' });
    const { run } = userOf(shrink.origin, { SHRINK_KEY: team.keys.editor });
    const urls = Array.from({ length: LIMITS.linksPerPage }, (_, index) => `https://example.com/${index}`);
    expect((await run(['import'], { input: urls.join('\n') })).code).toBe(0);
    const link = await team.shorten({ url, title: 'Winter card', tags: ['print', 'a b'] });

    const codes = objectsOf(await run(['list', '--json'])).map(({ code }) => code);
    expect([codes.length, new Set(codes).size]).toEqual([urls.length + 1, urls.length + 1]);
    const row = `${link.shortUrl}\t0\tactive\tprint,a b\t${url}\n`;
    expect((await run(['list', 'card', 'winter', '--tag', 'PRINT', '--state', 'active'])).stdout).toBe(row);
    expect(linesOf(await run(['list', '--limit', '2', '--sort', 'clicks']))).toHaveLength(2);
    expect(await run(['list', 'stranger'])).toEqual({ code: 0, stdout: '', stderr: 'No link was found.\n' });

    const exported = await run(['export', '--format', 'csv']);
    expect(linesOf(exported)).toHaveLength(urls.length + 2);
    const env = { SHRINK_KEY: '', ADMIN_TOKEN };
    expect(await run(['export', '--format', 'csv', '--workspace', team.id], { env })).toEqual(exported);
  });

  test('creates, lists and revokes keys', async () => {
    const { id, keys } = await workspaceOn(shrink);
    const { run } = userOf(shrink.origin, { SHRINK_KEY: keys.owner });
    const made = await run(['keys', 'create', 'Job', '--role', 'creator', '--expires', '2099-01-31T09:00Z']);
    const key = made.stdout.trim();
    expect((await run(['keys'])).stdout).toMatch(/creator +2099-01-31 09:00 UTC +never +Job\n/);
    expect((await run(['keys', 'revoke', 'Nobody'])).code).toBe(1);
    expect((await run(['keys', 'revoke', 'Job'])).stdout).toContain('Revoked Job');
    expect((await run(['shorten', url, '--token', key])).stderr).toContain('revoked');

    const env = { SHRINK_KEY: '', ADMIN_TOKEN };
    expect(await run(['keys'], { env })).toMatchObject({ code: 2, stderr: expect.stringContaining(id) });
    expect(objectsOf(await run(['keys', '--json', '--workspace', id], { env }))).toHaveLength(5);
  });
});

describe('an assistant', () => {
  test.each([
    ['HTTP', (key: string) => overHttp(shrink.origin, key)],
    ['shrink mcp', (key: string) => runMcp({ SHRINK_URL: shrink.origin, SHRINK_KEY: key })],
  ])('shortens, lists and searches in its key’s workspace over %s', async (_, connect) => {
    const [team, other] = [await workspaceOn(shrink), await workspaceOn(shrink)];
    const older = await team.shorten({ tags: ['print'] });
    const theirs = await other.shorten({ url });
    const { call } = await connect(team.keys.editor);
    const { code, ...made } = await call('shorten_url', { url });
    expect(made).toMatchObject({ workspace: team.id, manageToken: null });

    const first = await call('list_links', { limit: 1 });
    expect(first).toMatchObject({ total: 2, links: [{ code }] });
    expect((await call('list_links', { cursor: first.nextCursor })).links).toMatchObject([
      { code: older.code },
    ]);
    expect((await call('search_links', { search: url })).links).toMatchObject([{ code }]);
    expect(await call('search_links', { search: ' ' })).toMatchObject({ field: 'search' });
    const withTheirKey = await call('list_links', { token: other.keys.viewer });
    expect(withTheirKey.links).toMatchObject([{ code: theirs.code }]);
  });

  test('reads a period’s statistics by link, tag or domain', async () => {
    const team = await workspaceOn(shrink);
    const links = [await team.shorten({ tags: ['print'] }), await team.shorten(), await shrink.shorten()];
    for (const { code } of links) await shrink.visit(`/${code}`);
    const { call } = await overHttp(shrink.origin, team.keys.viewer);
    await expect.poll(async () => (await call('period_stats')).clicks).toBe(2);
    expect(await call('period_stats', { tag: 'print' })).toMatchObject({ links: [{ code: links[0].code }] });
    expect(await call('period_stats', { domain: 'main' })).toMatchObject({ clicks: 2 });
    expect(await call('period_stats', { code: links[1].shortUrl })).toMatchObject({ clicks: 1 });
    expect(await call('period_stats', { from: 'May' })).toMatchObject({ field: 'from' });
  });

  test('does not get a key that is only in .env', async () => {
    const { keys } = await workspaceOn(shrink);
    const { home } = userOf(shrink.origin);
    writeFileSync(join(home, '.env'), `SHRINK_URL=${shrink.origin}\nSHRINK_KEY=${keys.owner}\n`);
    expect(await (await runMcp({}, [], home)).call('list_links')).toMatchObject({ reason: 'token_required' });
  });
});
