import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { browserOn } from '../../support/clients/browser';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, failedStart, startShrink, type Shrink } from '../../support/server';

const url = 'https://example.com/';

describe('FEATURES_OFF', () => {
  let shrink: Shrink;
  beforeAll(async () => {
    shrink = await startShrink({ FEATURES_OFF: 'trending, unshorten,saved,reference,mcp,checks' });
  });
  afterAll(() => shrink.stop());

  it.each([
    'GET /-/trending',
    'GET /-/%74rending/__data.json',
    'GET /api/v1/trending',
    'GET /-/unshorten',
    'GET /api/v1/unshorten',
    'GET /-/saved',
    'GET /-/docs',
    'GET /openapi.json',
    'POST /mcp',
    'GET /-/links/checks',
    'GET /-/admin/links/checks',
    'POST /api/v1/checks',
  ])('answers %s with 404, to the admin too', async (call) => {
    const [method, path] = call.split(' ');
    const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
    expect((await shrink.visit(path!, { method, headers })).status).toBe(404);
  });

  it('links to none of them, for a stranger or a member', async () => {
    const team = await workspaceOn(shrink);
    await team.shorten({ customAlias: 'menu' });
    const [stranger, member] = [browserOn(shrink), browserOn(shrink)];
    await member.submit('/-/sign-in?/key', { key: team.keys.owner });
    const open = ['/', '/-/about', '/nothing', '/preview/menu', '/sitemap.xml', '/manifest.webmanifest'];
    const pages = await Promise.all([
      ...open.map((path) => stranger.visit(path)),
      ...['/', '/-/links', '/-/workspace'].map((path) => member.visit(path)),
    ]);
    expect(pages.map(({ status }) => status)).toEqual([200, 200, 404, 200, 200, 200, 200, 200, 200]);
    for (const { text } of pages)
      expect(text).not.toMatch(/\/-\/(trending|unshorten|saved|docs|links\/checks)/);
    const weekly = await shrink.api('PATCH', team.path, {
      token: team.keys.owner,
      body: { check_links: true },
    });
    expect(weekly.body.message).toBe('The operator has switched checks off.');
  });

  it('still deletes a link that is named after one', async () => {
    const { manageToken: token } = await shrink.shorten({ url, customAlias: 'trending' });
    expect(
      (
        await shrink.visit('/api/v1/trending', {
          method: 'DELETE',
          headers: { authorization: `Bearer ${token}` },
        })
      ).status,
    ).toBe(200);
  });

  it('refuses a name that it does not know', async () => {
    expect(JSON.stringify(await failedStart({ FEATURES_OFF: 'stats' }))).toContain(
      'FEATURES_OFF must list some of trending',
    );
  });
});

it('PRIVATE_STATS hides the clicks of a link that calls them public, from all but its owner', async () => {
  const shrink = await shrinkForTest({ PRIVATE_STATS: 'true', FEATURES_OFF: 'checks' });
  const { code, manageToken: token } = await shrink.shorten({ url, listed: true, private_stats: false });
  await shrink.visit(`/${code}`);
  await shrink.flush();
  for (const route of [
    `stats/${code}`,
    `stats/${code}/export`,
    `stats/${code}/live`,
    `analytics?code=${code}`,
  ])
    expect((await shrink.api('GET', `/api/v1/${route}`)).status, route).toBe(401);
  expect((await shrink.api('GET', `/api/v1/peek/${code}`)).body.data).toMatchObject({
    clicks: null,
    uniqueVisitors: null,
  });
  expect((await shrink.api('GET', '/api/v1/trending')).body.data).toEqual([]);
  expect((await shrink.api('GET', `/api/v1/stats/${code}`, { token })).body.data.clicks).toBe(1);

  // The reference leaves out what is off, and nothing else.
  const { paths } = (await shrink.visit('/openapi.json')).body;
  expect(['/api/v1/checks', '/api/v1/unshorten'].map((path) => path in paths)).toEqual([false, true]);
  expect((await shrink.visit('/-/docs')).status).toBe(200);
});
