import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { userOf } from '../../support/clients/cli';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';

const SECRET = '1f2e3d4c5b';
const keyFile = ({ env }: Shrink) => join(env.DATA_DIR!, 'encryption-key');
const list = (shrink: Shrink, token = SECRET) => shrink.api('GET', '/api/v1/links', { token });

function addKey(shrink: Shrink, path: string, fields: object = {}, token = ADMIN_TOKEN) {
  const body = { name: 'Old', role: 'viewer', secret: SECRET, ...fields };
  return shrink.api('POST', `${path}/keys`, { token, body });
}

test('a given secret is a key with its role, until it is revoked or expires', async () => {
  const shrink = await shrinkForTest();
  const team = await workspaceOn(shrink);
  expect(existsSync(keyFile(shrink))).toBe(false);
  const made = (await addKey(shrink, team.path)).body.data;
  expect(made).toMatchObject({ key: SECRET, givenSecret: true, timedSignatures: false });
  expect(statSync(keyFile(shrink)).mode & 0o777).toBe(0o600);
  expect((await list(shrink)).status).toBe(200);
  const body = { url: 'https://example.com/' };
  expect((await shrink.api('POST', '/api/v1/shorten', { token: SECRET, body })).status).toBe(403);

  await shrink.api('DELETE', `${team.path}/keys/${made.id}`, { token: ADMIN_TOKEN });
  expect((await list(shrink)).status).toBe(401);
  await addKey(shrink, team.path, { expires_at: new Date(Date.now() + 60_000).toISOString() });
  expect((await list(shrink)).status).toBe(200);
  await shrink.clock.advance(61_000);
  expect((await list(shrink)).status).toBe(401);
});

test('only the admin gives one, and only one that is fit and free', async () => {
  const shrink = await shrinkForTest();
  const [team, open] = [await workspaceOn(shrink), await workspaceOn(shrink, { token: null })];
  const timed = { secret: null, timed_signatures: true };
  expect((await addKey(shrink, team.path, {}, team.keys.owner)).body).toMatchObject({
    reason: 'forbidden',
    field: 'secret',
  });
  expect((await addKey(shrink, open.path, timed, open.keys.owner)).body.field).toBe('timed_signatures');
  expect((await addKey(shrink, team.path, timed, team.keys.owner)).body.data.timedSignatures).toBe(true);
  await addKey(shrink, team.path);
  for (const secret of [SECRET, '123456789', 'with a space', ADMIN_TOKEN, team.keys.owner, 'x'.repeat(257)])
    expect((await addKey(shrink, open.path, { secret })).body, secret).toMatchObject({ field: 'secret' });
});

test('past ten wrong guesses the right one learns nothing, and right ones use up none', async () => {
  const shrink = await shrinkForTest({ RATE_LIMITS: 'on' });
  const team = await workspaceOn(shrink);
  await addKey(shrink, team.path);
  const right = await Promise.all(Array.from({ length: 25 }, () => list(shrink)));
  expect(new Set(right.map(({ status }) => status))).toEqual(new Set([200]));
  // On a route that needs no token, and so would not count a wrong one.
  for (let guess = 0; guess < 10; guess++)
    await shrink.api('GET', '/api/v1/trending', { token: `000000000${guess}` });
  expect([(await list(shrink)).status, (await list(shrink, 'ffffffffff')).status]).toEqual([429, 429]);
  expect((await list(shrink, team.keys.viewer)).status).toBe(200);
});

test('it outlives the admin token and a restore, and a server without the encryption key says so', async () => {
  const first = await shrinkForTest();
  const team = await workspaceOn(first);
  const { id } = (await addKey(first, team.path, { timed_signatures: true })).body.data;
  const ENCRYPTION_KEY = readFileSync(keyFile(first), 'utf8').trim();
  const backup = (await first.api('GET', '/api/v1/export', { token: ADMIN_TOKEN })).text;
  expect(backup).not.toMatch(new RegExp(`${SECRET}|${ENCRYPTION_KEY}`));

  const token = 'another-admin-token';
  const [restored, without, another] = await Promise.all([
    shrinkForTest({ ENCRYPTION_KEY, ADMIN_TOKEN: token }),
    shrinkForTest({ REDIS_PREFIX: first.prefix }),
    shrinkForTest({ REDIS_PREFIX: first.prefix, ENCRYPTION_KEY: 'k'.repeat(32) }),
  ]);
  await restored.api('POST', '/api/v1/import', { token, body: backup });
  expect((await list(restored)).status).toBe(200);

  for (const [shrink, cause] of [
    [without, /no encryption key.*ENCRYPTION_KEY/],
    [another, /another encryption key.*ENCRYPTION_KEY/],
  ] as const) {
    for (const reply of [await list(shrink), await addKey(shrink, team.path, { secret: 'a-second-one' })])
      expect([reply.status, reply.body.message]).toEqual([503, expect.stringMatching(cause)]);
    expect((await shrink.api('GET', '/api/v1/doctor', { token: ADMIN_TOKEN })).text).toMatch(cause);
    expect((await list(shrink, team.keys.viewer)).status).toBe(200);
  }
  expect(existsSync(keyFile(without))).toBe(false);
  await another.api('DELETE', `${team.path}/keys/${id}`, { token: ADMIN_TOKEN });
  expect((await addKey(another, team.path)).status).toBe(201);
  expect((await list(another)).status).toBe(200);
});

test('the command takes a secret from its input, and does not print it', async () => {
  const shrink = await shrinkForTest();
  const team = await workspaceOn(shrink);
  const { run } = userOf(shrink.origin, { ADMIN_TOKEN });
  const create = ['keys', 'create', 'Old', '--role', 'viewer', '--secret', '-', '--timed-signatures'];
  const made = await run([...create, '--workspace', team.id], { input: `${SECRET}\r\n` });
  expect(made).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Added Old/), stderr: '' });
  expect((await list(shrink)).status).toBe(200);
  expect((await run(['keys', '--workspace', team.id])).stdout).toContain(
    'Old (given secret, timed signatures)',
  );
});

test('workers find the key file that one of them made', async () => {
  const shrink = await shrinkForTest({ WORKERS: '2' });
  const team = await workspaceOn(shrink);
  const secrets = Array.from({ length: 8 }, (_, index) => `${SECRET}${index}`);
  await Promise.all(secrets.map((secret) => addKey(shrink, team.path, { secret })));
  const replies = await Promise.all([...secrets, ...secrets].map((secret) => list(shrink, secret)));
  expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200]));
});
