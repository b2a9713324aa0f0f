import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseConfig } from '$lib/server/platform/settings/config';
import { KEY_COMMANDS } from '$lib/server/storage/check-needs';
import { folderForTest } from '../../support/for-test';
import { freePort } from '../../support/processes';
import { askRedis } from '../../support/redis/redis';
import { DOCUMENTED_USER, documentedUser, tlsArguments, tlsSettings } from '../../support/redis/redis-access';
import { failedStart, type Settings } from '../../support/server';
import { redisForTest, storeForTest } from '../../support/redis/store';
import { makeCertificate } from '../../support/redis/tls';
import { expectWorkingRedis } from '../../support/redis/smoke-test';

async function expectRefusal(settings: Settings, line: RegExp): Promise<void> {
  const { exitCode, output } = await failedStart(settings);
  expect(exitCode).toBe(1);
  expect(output.trim().split('\n')).toEqual([expect.stringMatching(line)]);
  expect(output).not.toContain('hunter2');
}

it('a password works in the URL, and a wrong or missing one is named', async () => {
  const password = 'secret/@:#%, é';
  const { url, port } = await redisForTest(['--requirepass', password]);
  await expectWorkingRedis({ REDIS_URL: `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}/2` });
  await expectRefusal({ REDIS_URL: url }, /NOAUTH.*password in REDIS_URL/);
  await expectRefusal({ REDIS_URL: url, REDIS_PASSWORD: 'hunter2' }, /WRONGPASS.*REDIS_PASSWORD/);
});

it('the manual’s ACL rule is enough, and it denies CONFIG', async () => {
  const { url, port } = await redisForTest(['--user', ...documentedUser('secret')]);
  const REDIS_URL = `redis://shrink:secret@127.0.0.1:${port}/1`;
  await expectWorkingRedis({ REDIS_URL, REDIS_PREFIX: 'shrink' });
  expect(await askRedis(url, 'ACL', 'LOG')).toEqual([]);
  const mayConfigure = await askRedis(url, 'ACL', 'DRYRUN', 'shrink', 'CONFIG', 'GET', 'appendonly');
  expect(mayConfigure).toContain('no permissions');
});

it('a user works without INFO, and is told at start if it lacks keys, channels or scripts', async () => {
  const { url } = await redisForTest();
  const settings = { REDIS_URL: url, ...DOCUMENTED_USER };
  const deny = (rule: string) => askRedis(url, 'ACL', 'SETUSER', ...documentedUser('secret'), rule);
  await deny('-info');
  await expectWorkingRedis(settings);
  for (const rule of ['resetkeys', 'resetchannels', '-evalsha', '-eval']) {
    await deny(rule);
    await expectRefusal(settings, /NOPERM.*ACL rule/);
  }
});

it('a user who cannot run a command that only edits or clicks need is told which', async () => {
  const { url } = await redisForTest(['--user', ...documentedUser('secret'), '-publish', '-append']);
  await expectRefusal({ REDIS_URL: url, ...DOCUMENTED_USER }, /cannot run APPEND, PUBLISH.*ACL rule/);
});

it('the start asks about every command in the source', () => {
  const files = readdirSync('src/lib/server/storage', { recursive: true, encoding: 'utf8' });
  const used = files
    .filter((file) => /\.(ts|lua)$/.test(file))
    .map((file) => readFileSync(join('src/lib/server/storage', file), 'utf8'))
    .flatMap((source) => source.match(/(?<=\b(command(<.*>)?|p?call)\(\s*')[A-Z]+(?=')/g) ?? []);
  expect([...KEY_COMMANDS.flat(), 'PUBLISH', 'RENAME', 'XGROUP', 'XREADGROUP']).toEqual(
    expect.arrayContaining([...new Set(used)]),
  );
});

it('a Redis that enforces slots is refused behind REDIS_URL, even without INFO', async () => {
  const cluster = ['--cluster-enabled', 'yes', '--cluster-port', String(await freePort())];
  const { url } = await redisForTest([...cluster, '--user', ...documentedUser('secret'), '-info']);
  await askRedis(url, 'CLUSTER', 'ADDSLOTSRANGE', '0', '16383');
  await expect.poll(() => askRedis(url, 'CLUSTER', 'INFO')).toContain('cluster_state:ok');
  await expectRefusal({ REDIS_URL: url, ...DOCUMENTED_USER }, /Set REDIS_CLUSTER_URLS/);
});

it('valkey:// works, and a lone word before the @ is a password or a user who needs none', async () => {
  const { port } = await redisForTest([
    '--requirepass',
    'secret',
    '--user',
    'guest',
    'on',
    'nopass',
    '~*',
    '+@all',
    '&*',
  ]);
  const open = (word: string) =>
    storeForTest(parseConfig({ REDIS_URL: `valkey://${word}@127.0.0.1:${port}/1` }).REDIS_URL);
  expect(await (await open('secret')).redis.serverCommand('ACL', 'WHOAMI')).toBe('default');
  expect(await (await open('guest')).redis.serverCommand('ACL', 'WHOAMI')).toBe('guest');
  await expect(open('hunter2')).rejects.toThrow(/^(?!.*hunter2).*WRONGPASS.*password in REDIS_URL/);
});

it('TLS works with a private authority and a client certificate, and checks the server', async () => {
  const folder = folderForTest();
  const certificate = await makeCertificate(folder);
  const port = await freePort();
  await redisForTest(tlsArguments(certificate, port));
  const REDIS_URL = `rediss://localhost:${port}`;
  const settings = { REDIS_URL, ...tlsSettings(certificate) };
  await expectWorkingRedis(settings);
  await expectRefusal(
    { ...settings, REDIS_URL: `valkeys://localhost:${port}`, REDIS_CA_FILE: undefined },
    /self.signed/,
  );
  await expectRefusal({ ...settings, REDIS_CA_FILE: undefined }, /self.signed.*REDIS_CA_FILE/);
  await expectRefusal({ REDIS_URL, REDIS_CA_FILE: certificate.certFile }, /Cannot reach Redis/);
  await expectRefusal({ ...settings, REDIS_CA_FILE: join(folder, 'none.pem') }, /REDIS_CA_FILE.*ENOENT/);
  await expectRefusal({ ...settings, REDIS_KEY_FILE: certificate.certFile }, /REDIS_KEY_FILE must/);
});

describe('the Redis settings', () => {
  const REDIS_URL = 'redis://db';
  it.each([
    [{ REDIS_URL, REDIS_CLUSTER_URLS: 'a:1' }, 'REDIS_URL and REDIS_CLUSTER_URLS each name a Redis'],
    [{ REDIS_CLUSTER_URLS: 'a:1', REDIS_SENTINEL_URLS: 'b:1' }, 'Keep one'],
    [{ REDIS_SENTINEL_URLS: 'a:1' }, 'needs REDIS_SENTINEL_NAME'],
    [{ REDIS_SENTINEL_NAME: 'links' }, 'needs REDIS_SENTINEL_URLS'],
    [{ REDIS_CLUSTER_URLS: 'redis://a,rediss://b' }, 'REDIS_CLUSTER_URLS must not mix'],
    [{ REDIS_CLUSTER_URLS: 'redis://a/3' }, 'REDIS_CLUSTER_URLS must list'],
    [{ REDIS_CLUSTER_URLS: 'a,'.repeat(33) }, 'at most 32'],
    [{ REDIS_URL: 'redis://:100%@db' }, 'REDIS_URL must look like'],
    [{ REDIS_URL, REDIS_USERNAME: 'me' }, 'needs REDIS_PASSWORD'],
    [{ REDIS_PASSWORD: 'secret' }, 'REDIS_PASSWORD needs one of'],
    [{ REDIS_URL, REDIS_CA_FILE: 'ca.pem' }, 'starts with rediss://'],
    [{ REDIS_URL: 'rediss://db', REDIS_CERT_FILE: 'cert.pem' }, 'needs REDIS_KEY_FILE'],
  ])('refuse %o', (settings, line) => {
    expect(() => parseConfig(settings)).toThrow(line);
  });

  it('take nodes with or without a scheme', () => {
    const { REDIS_CLUSTER_URLS } = parseConfig({ REDIS_CLUSTER_URLS: 'a:7000, redis://[::1]:7001,' });
    expect(REDIS_CLUSTER_URLS).toEqual(['redis://a:7000', 'redis://[::1]:7001']);
  });
});
