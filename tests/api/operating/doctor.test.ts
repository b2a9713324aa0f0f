import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createClientReader } from '$lib/server/http/server/client';
import { isListening } from '$lib/server/platform/local-redis/folder';
import { mockServer, userOf } from '../../support/clients/cli';
import { folderForTest, shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, type Settings } from '../../support/server';
import { scrape } from '../../support/workers';

async function doctor(settings: Settings, ...args: string[]) {
  const { code, stdout } = await userOf('', settings).run(['doctor', '--json', ...args]);
  return { code, findings: JSON.parse(stdout).findings };
}

it('names a setting that stops the start, and starts a local Redis only for its checks', async () => {
  expect(await doctor({ BACKUP_EVERY: '24' })).toEqual({
    code: 1,
    findings: ['The setting BACKUP_EVERY must be off, or a span such as 30m, 12h or 7d.'],
  });
  const DATA_DIR = folderForTest();
  const { PATH, HOME, XDG_CACHE_HOME } = process.env;
  expect(await doctor({ DATA_DIR, PORT: '0', PATH, HOME, XDG_CACHE_HOME })).toEqual({
    code: 0,
    findings: [],
  });
  expect(await isListening(join(DATA_DIR, 'redis/redis.sock'))).toBe(false);
});

it('finds what a careless proxy does, and the server says its part once', async () => {
  const shrink = await shrinkForTest({}, { localRedis: true });
  const proxy = await mockServer((incoming, answer) => {
    if (Number(incoming.headers['content-length']) > 2 ** 20) return void answer.writeHead(413).end();
    const headers = { ...incoming.headers, host: 'upstream.test', 'x-forwarded-for': '192.0.2.1' };
    incoming.pipe(
      request(shrink.origin + incoming.url, { headers }, (reply) =>
        reply.pipe(answer.writeHead(reply.statusCode!, reply.headers)),
      ),
    );
  });
  expect(await doctor(shrink.env, shrink.origin)).toEqual({ code: 0, findings: [] });
  const { findings } = await doctor(shrink.env, proxy.origin);
  expect(findings).toEqual([
    expect.stringMatching(/set TRUST_PROXY=loopback$/),
    expect.stringContaining('pass the Host header'),
    `Short links start with http://upstream.test. Set ORIGIN=${proxy.origin}`,
    expect.stringContaining('limit on request bodies'),
  ]);

  await shrink.visit('/any', { headers: { 'x-forwarded-for': '192.0.2.2' } });
  expect(shrink.output().match(/TRUST_PROXY/g)).toHaveLength(1);
  expect(
    (await shrink.visit('/-/admin', { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } })).text,
  ).toContain(findings[0]);
  expect((await shrink.api('GET', '/api/v1/doctor', { token: 'a-guess' })).status).toBe(401);
});

it('never recommends a peer on the internet, or one that is trusted', () => {
  const told: string[] = [];
  const clients = createClientReader(['10.0.0.1'], undefined, (peer) => told.push(peer));
  for (const peer of ['81.2.69.142', '10.0.0.1', '::ffff:172.18.0.3', '10.0.0.2'])
    clients.address(peer, { 'x-forwarded-for': '192.0.2.1' });
  expect(told).toEqual(['172.18.0.3']);
});

it('a server backs itself up, shows the age, and another restores the file', async () => {
  const [shrink, fresh] = await Promise.all([
    shrinkForTest({ BACKUP_EVERY: '1s', BACKUP_KEEP: '600' }),
    shrinkForTest(),
  ]);
  const { code, manageToken, originalUrl } = await shrink.shorten();
  const adminPage = async () =>
    (await shrink.visit('/-/admin', { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } })).text;
  await expect.poll(adminPage).toMatch(/Last backup’s age<\/dt>\s*<dd[^>]*>\d+ seconds?</);
  expect((await scrape(shrink)).shrink_backup_age_seconds).toBeLessThan(60);
  expect((await shrink.visit('/-/about')).text).toContain('automatic backups for about 10 minutes');

  const folder = join(shrink.cwd, 'data/backups');
  const body = readFileSync(join(folder, readdirSync(folder).sort()[0]!));
  const restore = (bytes: Buffer) => fresh.api('POST', '/api/v1/import', { token: ADMIN_TOKEN, body: bytes });
  expect((await restore(body.subarray(0, -9))).body.message).toMatch(/gzip file is cut short/);
  expect((await restore(body)).body.data).toMatchObject({ format: 'shrink-backup', imported: 1 });
  expect(
    (await fresh.api('GET', `/api/v1/links/${code}`, { token: manageToken })).body.data.originalUrl,
  ).toBe(originalUrl);
});
