import { hash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from 'redis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { clientNetwork } from '../../../src/lib/domain/urls/hosts/address';
import { shrinkForTest } from '../../support/for-test';
import { BROWSER_AGENT } from '../../support/clients/http';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';

const ADDRESSES = ['81.2.69.142', '2a02:8108:4c40:77a1:5d2e:91bc:3f60:8e17'];
const AGENT_MARK = 'Marmalade/7741.3';
const AGENT = `${BROWSER_AGENT} ${AGENT_MARK}`;
const REFERRER = 'https://forum.example.org/my-diagnosis?patient=ottoline';
const PASSWORD = 'quince-and-medlar';
const WRONG_PASSWORD = 'quince-and-damson';
const WRONG_TOKEN = '5e'.repeat(24);
const VISITOR_SECRETS = [
  ...ADDRESSES,
  ...ADDRESSES.map(clientNetwork),
  '2a02:8108',
  AGENT,
  AGENT_MARK,
  'Windows NT',
  ...ADDRESSES.flatMap((address) => ['', ' ', '\n', ':', '|'].map((joint) => address + joint + AGENT)),
  REFERRER,
  'my-diagnosis',
  'ottoline',
  PASSWORD,
  WRONG_PASSWORD,
  WRONG_TOKEN,
  ADMIN_TOKEN,
];

/** The start of the plain SHA-256 in each usual encoding, so that a shortened hash is found too. */
function hashesOf(text: string): Buffer[] {
  const digest = hash('sha256', text, 'buffer');
  const encoded = (['hex', 'base64', 'base64url'] as const).map((as) => digest.toString(as).slice(0, 11));
  return [digest.subarray(0, 8), ...encoded.map((start) => Buffer.from(start))];
}

const foundPlain = (bytes: Buffer, texts: string[]) => texts.filter((text) => bytes.includes(text));
const foundHashed = (bytes: Buffer, texts: string[]) =>
  texts.filter((text) => hashesOf(text).some((start) => bytes.includes(start)));

/** Every file in the data folder: append-only files, snapshots and Redis's own log. */
function onDisk({ cwd }: Shrink): Buffer {
  const entries = readdirSync(join(cwd, 'data'), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  return Buffer.concat(files.map((file) => readFileSync(join(file.parentPath, file.name))));
}

/** Rewrites the append-only file and takes a snapshot, without the compression that would hide a text. */
async function rewrite({ cwd }: Shrink): Promise<void> {
  const socket = { path: join(cwd, 'data/redis/redis.sock'), tls: false as const };
  const redis = await createClient({ socket })
    .on('error', () => {})
    .connect();
  onTestFinished(() => redis.destroy());
  await redis.configSet('rdbcompression', 'no');
  await redis.sendCommand(['SAVE']);
  await redis.bgRewriteAof();
  const done = /aof_rewrite_in_progress:0\s+aof_rewrite_scheduled:0[^]*aof_rewrites:1/;
  await expect.poll(() => redis.info('persistence')).toMatch(done);
  const incremental = () =>
    readdirSync(join(cwd, 'data/redis/appendonlydir')).filter((name) => name.includes('.incr.'));
  await expect.poll(incremental).toHaveLength(1);
}

/** Comes in by every way that there is, and gives the tokens that were made. */
async function useEverything({ api, visit, origin }: Shrink, address: string): Promise<string[]> {
  const headers = { 'x-forwarded-for': address, 'user-agent': AGENT, referer: REFERRER };
  const create = async (fields: object) => {
    const body = { url: 'https://example.com/meant-to-be-kept', ...fields };
    return (
      await api('POST', '/api/v1/shorten', { body, headers: { ...headers, 'idempotency-key': randomUUID() } })
    ).body.data;
  };
  const plain = await create({ listed: true });
  const gated = await create({ password: PASSWORD, max_clicks: 9, private_stats: true });
  const submit = (password: string) =>
    visit(`/preview/${gated.code}`, {
      method: 'POST',
      headers: { ...headers, origin, 'content-type': 'application/x-www-form-urlencoded' },
      body: `password=${password}&form_key=${randomUUID()}`,
    });
  const replies = [
    await visit(`/${plain.code}?utm_source=autumn-letter&who=ottoline`, { headers }),
    await visit(`/${plain.code}`, { headers }),
    await visit(`/${plain.code}`, { headers: { ...headers, 'user-agent': `Googlebot ${AGENT_MARK}` } }),
    await api('GET', `/api/v1/expand/${plain.code}`, { headers }),
    await submit(WRONG_PASSWORD),
    await submit(PASSWORD),
    await api('POST', `/api/v1/verify/${gated.code}`, { headers, body: { password: PASSWORD } }),
    await api('GET', `/api/v1/stats/${gated.code}?token=${gated.statsToken}`, { headers }),
    await api('GET', `/api/v1/links/${gated.code}`, { headers, token: WRONG_TOKEN }),
    await api('GET', `/api/v1/links/${gated.code}`, { headers, token: gated.manageToken }),
    await api('GET', '/metrics', { headers, token: ADMIN_TOKEN }),
    await visit(`/${gated.manageToken}`, { headers }),
  ];
  expect(replies.map(({ status }) => status)).toEqual([
    302, 302, 302, 200, 401, 303, 200, 200, 401, 200, 200, 404,
  ]);
  for (const [{ code }, clicks] of [
    [plain, 3],
    [gated, 2],
  ]) {
    const read = () => api('GET', `/api/v1/stats/${code}`, { token: ADMIN_TOKEN });
    await expect.poll(async () => (await read()).body.data).toMatchObject({ clicks, uniqueVisitors: 1 });
  }
  return [plain.manageToken, gated.manageToken, gated.statsToken];
}

describe.each([
  ['the fast path', true],
  ['the route', false],
])('through %s', (_name, fastPath) => {
  test('nothing about a visitor, and no secret, reaches the disk or the log', async () => {
    const settings = {
      RATE_LIMITS: 'on',
      TRUST_PROXY: 'loopback',
      LOG_REQUESTS: 'anonymous',
      COUNT_DEVICES: 'true',
    };
    const shrink = await shrinkForTest(settings, { localRedis: true, fastPath });
    const tokens = [];
    for (const address of ADDRESSES) tokens.push(...(await useEverything(shrink, address)));

    // Once as pending clicks, and once merged into the statistics.
    const pending = onDisk(shrink);
    await shrink.clock.advance(6 * 60_000);
    await expect.poll(() => onDisk(shrink).includes(':v:{/server}')).toBe(true);
    expect(pending.includes(':p:{/server}')).toBe(true);
    const appended = onDisk(shrink);
    await rewrite(shrink);
    const rewritten = onDisk(shrink);
    const log = Buffer.from(shrink.output());

    // The search can see: it finds what is meant to be kept, plain and hashed.
    const kept = [
      'example.com/meant-to-be-kept',
      'forum.example.org',
      'autumn-letter',
      'salt:',
      'wrongToken',
    ];
    for (const bytes of [appended, rewritten]) {
      expect(foundPlain(bytes, kept)).toEqual(kept);
      expect(foundHashed(bytes, tokens)).toEqual(tokens);
    }

    expect(log.toString()).toContain('/api/v1/verify/');

    for (const bytes of [appended, rewritten, log]) {
      expect(foundPlain(bytes, [...VISITOR_SECRETS, ...tokens])).toEqual([]);
      expect(foundHashed(bytes, VISITOR_SECRETS)).toEqual([]);
    }
    expect(foundHashed(log, tokens)).toEqual([]);
  });
});

test('the about page follows the settings', async () => {
  const [usual, changed] = await Promise.all([
    shrinkForTest({ RATE_LIMITS: 'on' }),
    shrinkForTest({
      LOG_REQUESTS: 'full',
      PUBLIC_LISTING: 'true',
      COUNT_DEVICES: 'true',
      CONTACT: 'abuse@example.com',
      TRUST_PROXY: 'loopback',
      COUNTRY_HEADER: 'cf-ipcountry',
    }),
  ]);
  const usualOnly = [
    'Requests are not logged',
    'neither the database nor the log',
    'counted for up to an hour',
    'Only the operator can list',
    'nor your kind of device',
  ];
  const changedOnly = [
    'does write it to its request log',
    'No calls are counted',
    'Anyone can list',
    'mailto:abuse@example.com',
    'names your country',
    'kind of device, system, browser',
  ];
  const all = [...usualOnly, ...changedOnly];
  const page = await usual.visit('/-/about');
  expect(foundPlain(page.bytes, all)).toEqual(usualOnly);
  expect(foundPlain((await changed.visit('/-/about')).bytes, all)).toEqual(changedOnly);
  expect(page.text).toContain('IP Geolocation by DB-IP');
  expect((await usual.visit('/')).text).toContain('href="/-/about"');
});
