import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import type { Shrink } from '../server';

const VISITORS = 4;
const PAUSE_MS = 5;
const MAX_MS = 50_000;

/** Visits `codes` in turn and creates links, until `stop`. */
export function startTraffic(shrink: Shrink, codes: string[]) {
  const until = Date.now() + MAX_MS;
  const seen = {
    visits: 0,
    visitStatuses: new Set<number>(),
    createStatuses: new Set<number>(),
    created: [] as { code: string; sentAt: number }[],
    slowestMs: 0,
  };
  let isStopped = false;
  let turn = 0;

  async function repeat(step: () => Promise<void>): Promise<void> {
    while (!isStopped && Date.now() < until) {
      const startedAt = Date.now();
      await step();
      seen.slowestMs = Math.max(seen.slowestMs, Date.now() - startedAt);
      await sleep(PAUSE_MS);
    }
  }
  async function visit(): Promise<void> {
    const { status } = await shrink.visit(`/${codes[turn++ % codes.length]}`);
    seen.visitStatuses.add(status);
    seen.visits++;
  }
  async function create(): Promise<void> {
    const sentAt = Date.now();
    const { status, body } = await shrink.api('POST', '/api/v1/shorten', {
      body: { url: 'https://example.com/' },
    });
    seen.createStatuses.add(status);
    if (status === 201) seen.created.push({ code: body.data.code, sentAt });
  }

  const running = Promise.all([repeat(create), ...Array.from({ length: VISITORS }, () => repeat(visit))]);
  async function stop(): Promise<void> {
    isStopped = true;
    await running;
  }
  onTestFinished(stop);
  return { seen, stop };
}

export async function shortenMany(shrink: Shrink, count: number): Promise<string[]> {
  const codes: string[] = [];
  while (codes.length < count) codes.push((await shrink.shorten()).code);
  return codes;
}

export async function totalClicks(shrink: Shrink, codes: string[]): Promise<number> {
  return (await Promise.all(codes.map(shrink.clicks))).reduce((sum, clicks) => sum + clicks, 0);
}

/** Those of the codes that the server does not know. It counts no click, and takes no outage for a loss. */
export async function missing(shrink: Shrink, codes: string[]): Promise<string[]> {
  const gone = [];
  for (const code of codes) {
    const { status } = await shrink.visit(`/${code}`, { method: 'HEAD' });
    if (status === 404) gone.push(code);
    else expect(status, code).toBe(302);
  }
  return gone;
}
