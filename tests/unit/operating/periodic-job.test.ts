import { pino } from 'pino';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Outage } from '$lib/server/platform/errors';
import { startPeriodicJob } from '$lib/server/platform/periodic-job';

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

const pause = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));

function start(work: (stopped: AbortSignal) => Promise<void>) {
  const startTimes: number[] = [];
  const logged: string[] = [];
  const log = pino({}, { write: (line) => logged.push(JSON.parse(line).msg) });
  const job = startPeriodicJob(log, { name: 'Sweeping', intervalMs: 1000, retryMs: 100 }, (stopped) => {
    startTimes.push(Date.now());
    return work(stopped);
  });
  return { job, startTimes, logged };
}

it('pauses between the end of a run and the next', async () => {
  const { startTimes } = start(() => pause(1500));
  await vi.advanceTimersByTimeAsync(6000);
  expect(startTimes).toEqual([1000, 3500, 6000]);
});

it('calls during a run share one further run', async () => {
  const { job, startTimes } = start(() => pause(50));
  void job.run();
  await vi.advanceTimersByTimeAsync(10);
  void Promise.all([job.run(), job.trigger(), job.run()]);
  await vi.advanceTimersByTimeAsync(1100);
  expect(startTimes).toEqual([0, 50, 1100]);
});

it('logs a failure and goes on, but hands it to a caller of run', async () => {
  const { job, startTimes, logged } = start(() => Promise.reject(new Error('A bug.')));
  await vi.advanceTimersByTimeAsync(2000);
  await expect(job.run()).rejects.toThrow('A bug.');
  expect(startTimes).toEqual([1000, 2000, 2000]);
  expect(logged).toEqual(['Sweeping failed.', 'Sweeping failed.']);
});

it('retries sooner after an outage, and does not log it', async () => {
  const { startTimes, logged } = start(() => Promise.reject(new Outage()));
  await vi.advanceTimersByTimeAsync(1200);
  expect(startTimes).toEqual([1000, 1100, 1200]);
  expect(logged).toEqual([]);
});

it('stop signals the run under way, waits for it, and starts no other', async () => {
  const { job, startTimes } = start(async (stopped) => {
    while (!stopped.aborted) await pause(300);
  });
  await vi.advanceTimersByTimeAsync(1100);
  const stoppedAt = job.stop().then(() => Date.now());
  await vi.advanceTimersByTimeAsync(5000);
  expect(await stoppedAt).toBe(1300);
  expect(startTimes).toEqual([1000]);
});
