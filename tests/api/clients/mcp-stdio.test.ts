import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { folderForTest, shrinkForTest } from '../../support/for-test';
import { overHttp, overStdio, runMcp } from '../../support/clients/mcp';
import { freePort } from '../../support/processes';
import { ADMIN_TOKEN, CLI } from '../../support/server';

const url = 'https://example.com/';

function runToEnd(env: Record<string, string>, flags: string[], input = '') {
  const cwd = folderForTest();
  return spawnSync(process.execPath, [CLI, 'mcp', ...flags], {
    env: { HOME: cwd, ...env },
    cwd,
    input,
    encoding: 'utf8',
    timeout: 30_000,
  });
}

it('has its tools before the server runs, says that it is down, and works once it is up', async () => {
  const PORT = String(await freePort());
  const origin = `http://127.0.0.1:${PORT}`;
  const { call, tools } = await overStdio(origin);
  expect(await call('shorten_url', { url })).toMatchObject({
    reason: 'unavailable',
    message: expect.stringMatching(new RegExp(`${origin} \\(ECONNREFUSED\\).*shrink serve.*SHRINK_URL`)),
  });
  await shrinkForTest({ PORT });
  expect(await call('shorten_url', { url })).toMatchObject({ originalUrl: url });
  expect(tools).toEqual((await overHttp(origin)).tools);
  expect(await call('shorten_url', { url: 'x'.repeat(LIMITS.bodyBytes) })).toMatchObject({
    reason: 'too_large',
  });
});

it('takes the admin token from the data folder or .env only with --admin', async () => {
  const { origin, cwd } = await shrinkForTest({ CREATE_ACCESS: 'admin', ADMIN_TOKEN: undefined });
  const withEnvFile = folderForTest();
  const token = readFileSync(join(cwd, 'data/admin-token'), 'utf8').trim();
  writeFileSync(join(withEnvFile, '.env'), `ADMIN_TOKEN=${token}\n`);
  for (const folder of [cwd, withEnvFile]) {
    const shorten = async (flags: string[]) =>
      (await runMcp({ SHRINK_URL: origin }, flags, folder)).call('shorten_url', { url });
    expect(await shorten([])).toMatchObject({ reason: 'token_required' });
    expect(await shorten(['--admin'])).toMatchObject({ originalUrl: url });
  }
  const { status, stdout, stderr } = runToEnd({ SHRINK_URL: origin }, ['--admin']);
  expect([status, stdout, stderr]).toEqual([1, '', expect.stringContaining('Set ADMIN_TOKEN')]);
});

it('writes only protocol to standard output, and answers what it has read before it ends', async () => {
  const { origin } = await shrinkForTest();
  const params = { name: 'shorten_url', arguments: { url } };
  const input = `not json\n${JSON.stringify({ jsonrpc: '2.0', id: 7, method: 'tools/call', params })}\n`;
  const { status, stdout, stderr } = runToEnd({ SHRINK_URL: origin, ADMIN_TOKEN }, [], input);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ id: 7, result: { structuredContent: { originalUrl: url } } });
  expect(stderr).toContain('with the admin token');
  expect(stderr).toContain('not MCP');
  expect(stderr).not.toContain(ADMIN_TOKEN);
});

it('follows no redirect, which would take tokens and passwords along', async () => {
  const paths: (string | undefined)[] = [];
  const site = createServer((request, response) => {
    paths.push(request.url);
    response.writeHead(307, { location: '/elsewhere' }).end();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void site.close());
  await once(site, 'listening');
  const { call } = await overStdio(`http://127.0.0.1:${(site.address() as AddressInfo).port}`);
  expect((await call('peek_url', { code: 'menu' })).message).toMatch(/answered 307.*SHRINK_URL/);
  expect(paths).toEqual(['/mcp']);
});

it('keeps a new link’s token for the other commands', async () => {
  const shrink = await shrinkForTest();
  const env = { SHRINK_URL: shrink.origin, HOME: folderForTest() };
  const { code } = await (await runMcp(env)).call('shorten_url', { url });
  expect(spawnSync(process.execPath, [CLI, 'delete', code], { env, cwd: env.HOME }).status).toBe(0);
  expect((await shrink.visit(`/${code}`)).status).toBe(404);
});
