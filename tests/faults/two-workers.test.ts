import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { folderForTest, shrinkForTest } from '../support/for-test';
import { clientOf } from '../support/clients/http';
import { endProcess, freePort, waitFor } from '../support/processes';
import { ADMIN_TOKEN, CLI, failedStart } from '../support/server';
import { childrenOf, scrape, stillRunning, visitEach } from '../support/workers';

const TWO = { WORKERS: '2' };
const REDIRECTED = 'shrink_redirects_total{outcome="redirected"}';
const TIMED = 'shrink_redirect_duration_seconds_count';

it('one worker is one plain process', async () => {
  const shrink = await shrinkForTest({ WORKERS: '1' });
  expect(childrenOf(shrink.pid).workers).toEqual([]);
  expect(await scrape(shrink)).not.toHaveProperty('shrink_workers');
});

describe('two workers', () => {
  it('share one port and one local Redis, and their metrics are summed', async () => {
    const shrink = await shrinkForTest(TWO, { localRedis: true });
    const { workers, redis } = childrenOf(shrink.pid);
    expect([workers.length, redis.length]).toEqual([2, 1]);
    expect(shrink.output()).toBe(`Shrink is running at ${shrink.origin}\n`);

    const { code } = await shrink.shorten();
    expect(await visitEach(shrink, workers, code, 5)).toEqual(Array(10).fill(302));
    await expect.poll(() => shrink.clicks(code)).toBe(10);
    for (const metrics of await Promise.all([scrape(shrink), scrape(shrink), scrape(shrink)])) {
      expect(metrics).toMatchObject({
        [REDIRECTED]: 10,
        [TIMED]: 2,
        shrink_cache_links: 2,
        shrink_redis_up: 1,
        shrink_workers: 2,
        shrink_workers_answering: 2,
        shrink_worker_restarts_total: 0,
      });
    }
  });

  it('come back on the same port with the same settings, and no counter falls', async () => {
    const cwd = folderForTest();
    writeFileSync(join(cwd, '.env'), 'WORKERS=2\nCODE_LENGTH=5\n');
    const shrink = await shrinkForTest({}, { cwd });
    const { workers } = childrenOf(shrink.pid);
    const { code } = await shrink.shorten();
    await visitEach(shrink, workers, code, 3);
    const before = await scrape(shrink);
    writeFileSync(join(cwd, '.env'), 'CODE_LENGTH=9\nDEFAULT_TTL_SECONDS=never\n');

    for (const pid of workers) process.kill(pid, 'SIGKILL');
    await expect
      .poll(() => scrape(shrink))
      .toMatchObject({ shrink_workers_answering: 2, shrink_worker_restarts_total: 2 });
    expect(shrink.output()).toContain(`Worker ${workers[0]} was ended by SIGKILL.`);
    expect(await scrape(shrink)).toMatchObject({
      [REDIRECTED]: 6,
      [TIMED]: 2,
      shrink_cache_links: 0,
      process_start_time_seconds: before.process_start_time_seconds,
    });
    await visitEach(shrink, childrenOf(shrink.pid).workers, code, 1);
    expect((await scrape(shrink))[REDIRECTED]).toBe(8);
    expect((await shrink.shorten()).code).toHaveLength(5);
    expect(shrink.output().match(/is running at/g)).toHaveLength(1);
  });

  it('serve and answer a scrape while one is stuck', async () => {
    const shrink = await shrinkForTest(TWO);
    const { workers } = childrenOf(shrink.pid);
    const { code } = await shrink.shorten();
    await visitEach(shrink, workers, code, 2);
    await scrape(shrink);

    process.kill(workers[0]!, 'SIGSTOP');
    try {
      expect((await shrink.visit(`/${code}`)).status).toBe(302);
      expect(await scrape(shrink)).toMatchObject({ [REDIRECTED]: 5, shrink_workers_answering: 1 });
    } finally {
      process.kill(workers[0]!, 'SIGCONT');
    }
    expect(await scrape(shrink)).toMatchObject({ [REDIRECTED]: 5, shrink_workers_answering: 2 });
  });

  it.each(['SIGTERM', 'Ctrl-C'])('flush before the local Redis stops, on %s', async (how) => {
    const shrink = await shrinkForTest(TWO, { localRedis: true });
    const { workers, redis } = childrenOf(shrink.pid);
    const { code } = await shrink.shorten();
    await visitEach(shrink, workers, code, 5);
    if (how === 'Ctrl-C') shrink.interrupt();
    else process.kill(shrink.pid, 'SIGTERM');

    expect(await shrink.exited).toBe(0);
    expect(stillRunning([...workers, ...redis])).toEqual([]);
    expect(shrink.output()).toBe(`Shrink is running at ${shrink.origin}\n`);
    expect(await (await shrinkForTest({ ...shrink.env, WORKERS: '1' })).clicks(code)).toBe(10);
  });

  it('flush and end when the primary is killed', async () => {
    const reader = await shrinkForTest();
    const PORT = String(await freePort());
    // Without the tests' clock, which would itself end a process that loses its parent.
    const primary = spawn(process.execPath, [CLI, 'serve'], {
      cwd: reader.cwd,
      env: { ...reader.env, ...TWO, PORT },
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    onTestFinished(() => endProcess(primary, 'SIGTERM'));
    let output = '';
    primary.stdout.on('data', (text) => (output += text));
    await waitFor('the workers', () => output.includes('is running at'));
    const { workers } = childrenOf(primary.pid!);
    const { code } = await reader.shorten();
    await visitEach(clientOf(`http://127.0.0.1:${PORT}`), workers, code, 5);

    primary.kill('SIGKILL');
    await once(primary.stdout, 'close');
    await expect.poll(() => stillRunning(workers)).toEqual([]);
    expect(await reader.clicks(code)).toBe(10);
  });

  it('refuse a scrape without the admin token', async () => {
    const shrink = await shrinkForTest(TWO, { fastPath: false });
    expect((await shrink.api('GET', '/metrics')).status).toBe(401);
    expect((await shrink.api('GET', '/metrics', { token: ADMIN_TOKEN })).status).toBe(200);
  });
});

describe('workers that cannot start give one plain line', () => {
  it('when the port is taken', async () => {
    const { port } = new URL((await shrinkForTest()).origin);
    expect(await failedStart({ ...TWO, PORT: port }, { localRedis: true })).toEqual({
      exitCode: 1,
      output: `Port ${port} is taken. Stop what uses it, or set PORT to another.\n`,
    });
  });

  it('when Redis is unreachable', async () => {
    const address = `127.0.0.1:${await freePort()}`;
    const { exitCode, output } = await failedStart({ ...TWO, REDIS_URL: `redis://${address}` });
    expect(output.trim().split('\n')).toEqual([expect.stringContaining(address)]);
    expect(exitCode).toBe(1);
  });
});
