import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com';

let shrink: Shrink;
let team: Awaited<ReturnType<typeof workspaceOn>>;
beforeAll(async () => {
  shrink = await startShrink({ REUSE_CODES: 'false' });
  team = await workspaceOn(shrink);
});
afterAll(() => shrink.stop());

function post(body: string, query = '', token = team.keys.editor, server = shrink) {
  return server.api('POST', `/api/v1/import?${query}`, { body, token });
}

const fileOf = (codes: string[]): string => ['code,url', ...codes.map((code) => `${code},${E}/`)].join('\n');

it('gives the links to the workspace, with private statistics and one entry in its activity', async () => {
  const file = fileOf(['tea', 'TEA', 'tea/green', '']);
  expect((await post(file, '', team.keys.creator)).status).toBe(403);
  expect((await post(file)).body.data).toMatchObject({ imported: 4, skipped: [] });
  expect((await post(file)).body.data).toMatchObject({ imported: 0, unchanged: 4 });
  expect((await shrink.api('GET', '/api/v1/stats/tea')).status).toBe(401);
  const activity: { action: string }[] = (await team.call('GET', `workspaces/${team.id}/activity`)).body.data;
  expect(activity.filter(({ action }) => action.startsWith('link'))).toMatchObject([
    { action: 'links.imported' },
  ]);

  await post(fileOf(['given']), `workspace=${team.id}`, ADMIN_TOKEN);
  expect((await team.call('GET', 'links/given')).body.data.workspace).toBe(team.id);
  expect((await post(file, 'workspace=nobody', ADMIN_TOKEN)).status).toBe(404);
});

it('takes nothing that is, looks like or was another’s, and reveals no destination', async () => {
  await shrink.shorten({ url: `${E}/`, customAlias: 'Payments', password: 'secret' });
  const other = await workspaceOn(shrink);
  await other.shorten({ customAlias: 'kept' });
  await other.call('DELETE', 'links/kept');
  await post(`code,url,clicks\nused,${E}/,3`, '', ADMIN_TOKEN);
  await shrink.api('DELETE', '/api/v1/links/used', { token: ADMIN_TOKEN });

  const near = ['payments', 'P\u0430yments', 'Pay\u00adments', 'Payments.', 'Payments&a=b', 'payments/eu'];
  const codes = ['Payments', ...near, '\u0430dmin', 'kept', 'KEPT', 'used'];
  for (const query of ['dry_run=true', '']) {
    const { data } = (await post(fileOf(codes), query)).body;
    expect(data).toMatchObject({ imported: 0, unchanged: 0, skippedCount: codes.length });
  }
  // The answers differ only in the caller's own guess, which they repeat.
  const wrong = JSON.stringify((await post(`code,url\nPayments,${E}/wrong`)).body);
  expect(JSON.parse(wrong.replaceAll(`${E}/wrong`, `${E}/`))).toEqual(
    (await post(fileOf(['Payments']))).body,
  );
});

it('leaves backups, domains and their settings to the admin', async () => {
  await shrink.api('POST', '/api/v1/domains', { body: { origin: 'closed.example' }, token: ADMIN_TOKEN });
  expect((await post((await team.call('GET', 'export')).text)).status).toBe(403);
  for (const query of [
    'create_domains=true',
    'domain=closed.example',
    `workspace=${(await workspaceOn(shrink)).id}`,
  ])
    expect((await post(fileOf(['a']), query)).status).toBe(403);
  const { data } = (await post(`/ ${E}/\n/* ${E}/\nhttps://closed.example/a ${E}/`)).body;
  expect(data.skipped).toMatchObject(Array(3).fill({ reason: 'forbidden' }));
});

it('obeys CREATE_ACCESS', async () => {
  const closed = await shrinkForTest({ CREATE_ACCESS: 'admin' });
  const refused = await post(fileOf(['a']), '', (await workspaceOn(closed)).keys.owner, closed);
  expect(refused.status).toBe(403);
  expect(refused.body.message).toContain('CREATE_ACCESS=members');
});

it('does not hold up the admin', async () => {
  const { keys } = await workspaceOn(shrink);
  const headers = { authorization: `Bearer ${keys.editor}`, 'content-length': 10 ** 6 };
  const sent = request(`${shrink.origin}/api/v1/import`, { method: 'POST', headers, agent: false });
  sent.on('error', () => {}).write(fileOf(['slow']));
  onTestFinished(() => void sent.destroy());
  await once(sent, 'socket').then(([socket]) => once(socket, 'connect'));
  const probe = (token: string) => post(fileOf(['probe']), 'dry_run=true', token);
  await expect.poll(async () => (await probe(keys.owner)).body.reason).toBe('import_running');
  expect([(await probe(ADMIN_TOKEN)).status, (await probe(team.keys.editor)).status]).toEqual([200, 200]);
});

it('applies the anonymous limits to an untrusted workspace', async () => {
  const open = await shrinkForTest({ RATE_LIMITS: '2' });
  const { firstKey } = await workspaceOn(open, { token: null });
  const send = (text: string) => post(text, '', firstKey, open);
  const rows = (name: string, length: number) =>
    fileOf(Array.from({ length }, (_, index) => `${name}${index}`));
  expect((await send(fileOf(['a']).padEnd(LIMITS.bodyBytes + 1, '\n'))).status).toBe(413);
  expect((await send(rows('many', 501))).body.message).toContain('500 rows a minute');
  expect((await send(rows('first', 300))).body.data.imported).toBe(300);
  expect((await send(rows('second', 300))).status).toBe(429);
  expect((await open.visit('/second0')).status).toBe(404);
});
