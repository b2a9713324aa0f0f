import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderForTest, shrinkForTest } from '../../support/for-test';
import { freePort } from '../../support/processes';
import { ADMIN_TOKEN, failedStart } from '../../support/server';

function expectOneLine({ exitCode, output }: Awaited<ReturnType<typeof failedStart>>, words: string) {
  expect(output.trim().split('\n')).toEqual([expect.stringContaining(words)]);
  expect(exitCode).toBe(1);
}

describe('Shrink stops with one plain line', () => {
  it('when the port is taken', async () => {
    const { port } = new URL((await shrinkForTest()).origin);
    expectOneLine(await failedStart({ PORT: port }, { localRedis: true }), port);
  });

  it('when a setting is bad', async () => {
    expectOneLine(await failedStart({ CODE_LENGTH: 'seven' }), 'CODE_LENGTH');
  });

  it('when Redis is unreachable, and keeps its password out of it', async () => {
    const address = `127.0.0.1:${await freePort()}`;
    const failure = await failedStart({ REDIS_URL: `redis://me:hunter2@${address}` });
    expectOneLine(failure, address);
    expect(failure.output).not.toContain('hunter2');
  });

  it('when DATA_DIR cannot be made', async () => {
    const file = join(folderForTest(), 'file');
    writeFileSync(file, '');
    expectOneLine(await failedStart({ DATA_DIR: file }, { localRedis: true }), 'DATA_DIR');
  });

  it('when another Shrink uses the folder, which goes on serving', async () => {
    const first = await shrinkForTest({}, { localRedis: true });
    expectOneLine(await failedStart(first.env), 'Another Shrink is already using');
    expect((await first.visit(`/${(await first.shorten()).code}`)).status).toBe(302);
  });
});

it('settings come from .env, and the environment wins', async () => {
  const cwd = folderForTest();
  writeFileSync(join(cwd, '.env'), 'SITE_NAME="Acme Links"\nCODE_LENGTH=5\n');
  const shrink = await shrinkForTest({ CODE_LENGTH: '9' }, { cwd });
  expect(shrink.output()).toContain(`Acme Links is running at ${shrink.origin}`);
  expect((await shrink.shorten()).code).toHaveLength(9);
});

it('a value that .env cuts at a # is warned of, also when the rest stops the start', async () => {
  const cwd = folderForTest();
  writeFileSync(join(cwd, '.env'), 'ADMIN_TOKEN=abc#defghijklmnopqrstuvwxyz\n');
  const { output } = await failedStart({ ADMIN_TOKEN: undefined }, { cwd });
  expect(output).toMatch(/ADMIN_TOKEN ends at its #.*\nThe setting ADMIN_TOKEN must/);
});

it('such a value stays as it was read, and the admin is shown the warning', async () => {
  const cwd = folderForTest();
  writeFileSync(join(cwd, '.env'), 'SITE_NAME=C#Links\n');
  const shrink = await shrinkForTest({}, { cwd });
  expect(shrink.output()).toContain('\nC is running at');
  expect((await shrink.api('GET', '/api/v1/doctor', { token: ADMIN_TOKEN })).text).toContain(
    'SITE_NAME ends at its #',
  );
});

it('the local Redis runs in a DATA_DIR too long for a socket, open to this user only', async () => {
  const DATA_DIR = join(folderForTest(), 'a long name '.repeat(12), 'données');
  const shrink = await shrinkForTest({ DATA_DIR }, { localRedis: true });
  expect((await shrink.visit(`/${(await shrink.shorten()).code}`)).status).toBe(302);
  expect(statSync(join(DATA_DIR, 'redis/redis.sock')).mode & 0o077).toBe(0);
});
