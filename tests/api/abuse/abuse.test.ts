import { afterAll, beforeAll, expect, it } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import type { ReportedLink } from '$lib/domain/abuse/schema';
import { startDestination } from '../../support/destination';
import { shrinkForTest } from '../../support/for-test';
import { pathsAbout, revealingPaths } from '../../support/secrecy';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

const admin = (method: string, path: string, body?: unknown, server = shrink) =>
  server.api(method, `/api/v1/${path}`, { body, token: ADMIN_TOKEN });
const report = (code: string, body: unknown = { reason: 'spam' }, server = shrink) =>
  server.api('POST', `/api/v1/reports/${code}`, { body });
const statusOf = async (code: string, server = shrink) => (await server.visit(`/${code}`)).status;
const edit = (link: { code: string; manageToken: string }, body: unknown) =>
  shrink.api('PATCH', `/api/v1/links/${link.code}`, { body, token: link.manageToken });

async function queue(cursor = ''): Promise<ReportedLink[]> {
  const { links, nextCursor } = (await admin('GET', `reports?cursor=${cursor}`)).body.data;
  return nextCursor === null ? links : [...links, ...(await queue(nextCursor))];
}
const reportsOf = async (code: string) => (await queue()).find(({ link }) => link.code === code)?.reports;

it('queues reports by link, pages through them, and dismisses them', async () => {
  const links = await Promise.all(
    Array.from({ length: LIMITS.reportedLinksPerPage + 1 }, (_, index) =>
      shrink.shorten(index === 0 ? { password: 'open sesame' } : {}),
    ),
  );
  await Promise.all(links.map(({ code }) => report(code)));
  const { code } = links[0];
  expect((await report(code, { reason: 'phishing', note: ' Two\nlines ' })).status).toBe(202);
  expect((await queue()).map(({ link }) => link.code).sort()).toEqual(links.map((link) => link.code).sort());
  expect(await reportsOf(code)).toMatchObject([
    { reason: 'spam', note: null },
    { reason: 'phishing', note: 'Two\nlines' },
  ]);
  await admin('DELETE', `reports/${code}`);
  expect(await reportsOf(code)).toBeUndefined();
});

it('does not hand a link’s reports to the next link with its code', async () => {
  await report((await shrink.shorten({ customAlias: 'reused' })).code);
  await admin('DELETE', 'links/reused');
  await shrink.shorten({ customAlias: 'reused' });
  expect(await reportsOf('reused')).toBeUndefined();
});

it('refuses a bad report by its field, and a client’s fourth in a minute', async () => {
  const limited = await shrinkForTest({ RATE_LIMITS: 'on' });
  const { code } = await limited.shorten();
  expect((await report(code, { reason: 'ugly' }, limited)).body.field).toBe('reason');
  expect((await report(code, { reason: 'spam', note: 'x'.repeat(501) }, limited)).body.field).toBe('note');
  const statuses = [];
  for (let call = 0; call < 4; call++) statuses.push((await report(code, undefined, limited)).status);
  expect(statuses).toEqual([202, 202, 202, 429]);
});

it('lets only the admin ban, block and read reports, by API or by form', async () => {
  const { code, manageToken } = await shrink.shorten();
  const calls = [
    'GET reports',
    `DELETE reports/${code}`,
    `POST bans/${code}`,
    `DELETE bans/${code}`,
    'GET blocks',
    'POST blocks',
    'DELETE blocks/example.com',
  ];
  for (const [method, path] of calls.map((call) => call.split(' ')))
    expect((await shrink.api(method!, `/api/v1/${path}`, { token: manageToken })).status, path).toBe(401);
  for (const action of [
    'reports?/ban',
    'reports?/block',
    'reports?/dismiss',
    'blocks?/block',
    'blocks?/lift',
  ]) {
    const headers = { 'content-type': 'application/x-www-form-urlencoded', origin: shrink.origin };
    const reply = await shrink.visit(`/-/admin/${action}`, {
      method: 'POST',
      headers,
      body: `code=${code}&domain=example.com`,
    });
    expect(reply.status, action).toBe(401);
  }
});

it('keeps a ban through its owner’s edits and deletion, until the admin lifts it', async () => {
  const link = await shrink.shorten({ customAlias: 'prize' });
  await report('prize');
  await admin('POST', 'bans/prize');
  expect(await reportsOf('prize')).toBeUndefined();
  expect((await edit(link, { enabled: true, url: 'https://example.org/' })).body.data.state).toBe('banned');
  expect(await statusOf('prize')).toBe(410);
  await admin('DELETE', 'bans/prize');
  expect(await statusOf('prize')).toBe(302);
  await admin('POST', 'bans/prize');
  await shrink.api('DELETE', '/api/v1/links/prize', { token: link.manageToken });
  const again = await shrink.api('POST', '/api/v1/shorten', {
    body: { url: 'https://example.org/', customAlias: 'Prize' },
  });
  expect(again.body.reason).toBe('alias_taken');
});

it('refuses a blocked domain in links, edits and rules, and lets an owner edit away from it', async () => {
  const url = 'https://www.bücher.example./x';
  const rules = [{ when: { device: ['ios'] }, url }];
  const link = await shrink.shorten({ rules });
  await admin('POST', 'blocks', { domain: 'Bücher.example' });
  expect(await statusOf(link.code)).toBe(410);
  expect((await shrink.api('POST', '/api/v1/shorten', { body: { url } })).body.reason).toBe('blocked_url');
  expect((await edit(link, { url })).body).toMatchObject({ reason: 'blocked_url', field: 'url' });
  expect((await edit(link, { rules })).body).toMatchObject({ reason: 'blocked_url', field: 'rules[0].url' });
  await edit(link, { rules: null });
  expect(await statusOf(link.code)).toBe(302);
});

it('stops a cached link on another process and on a later one, until the block is lifted', async () => {
  const { code } = await shrink.shorten({ url: 'https://a.evil.example/' });
  const other = await shrinkForTest(shrink.env);
  expect(await statusOf(code, other)).toBe(302);
  await admin('POST', 'blocks', { domain: 'evil.example' });
  await expect.poll(() => statusOf(code, other)).toBe(410);
  expect(await statusOf(code, await shrinkForTest(shrink.env))).toBe(410);
  await admin('DELETE', 'blocks/evil.example');
  await expect.poll(() => statusOf(code, other)).toBe(302);
});

it('shows a blocked link’s destination on no route', async ({ onTestFinished }) => {
  const site = await startDestination();
  onTestFinished(site.stop);
  const open = await shrinkForTest({ ALLOW_PRIVATE_TARGETS: 'true', PUBLIC_LISTING: 'true' });
  const { code } = await open.shorten({ url: `${site.origin}/Zq7HiddenPlace`, listed: true });
  await open.visit(`/${code}`);
  const trending = async () => {
    await open.clock.advance(6000);
    return (await open.api('GET', '/api/v1/trending')).body.data;
  };
  await expect.poll(trending, { timeout: 10_000 }).toHaveLength(1);
  await admin('POST', 'blocks', { domain: site.origin }, open);
  expect(await revealingPaths(open, pathsAbout(open.origin, code), ['Zq7HiddenPlace'])).toEqual([]);
  expect((await open.api('POST', `/api/v1/verify/${code}`)).body.reason).toBe('blocked');
});
