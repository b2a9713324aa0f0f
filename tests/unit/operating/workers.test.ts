import { availableParallelism } from 'node:os';
import { expect, it } from 'vitest';
import { parseConfig } from '$lib/server/platform/settings/config';
import { restartDelayMs } from '$lib/server/platform/workers/pool';

it('WORKERS is 1, a number, or one for each core', () => {
  const counts = [undefined, '64', 'Auto'].map((WORKERS) => parseConfig({ WORKERS }).WORKERS);
  expect(counts).toEqual([1, 64, Math.min(availableParallelism(), 64)]);
});

it.each(['0', '65', '-1', '1.5', 'many'])('WORKERS=%s is refused by name', (WORKERS) => {
  expect(() => parseConfig({ WORKERS })).toThrow('WORKERS must be auto, or a whole number from 1 to 64');
});

it('the wait before a restart doubles up to 10 seconds', () => {
  let delayMs = 0;
  const delays = Array.from({ length: 9 }, () => (delayMs = restartDelayMs(delayMs, 29_999)));
  expect(delays).toEqual([100, 200, 400, 800, 1600, 3200, 6400, 10_000, 10_000]);
});

it('the wait starts over after a worker has served for 30 seconds', () => {
  expect(restartDelayMs(10_000, 30_000)).toBe(100);
});
