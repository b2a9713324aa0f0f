// Keeps the requests of checks polite: one at a time to a host, a pause after each, and so many at once in all.
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '$lib/domain/limits';
import { DAY_MS, SECOND_MS } from '$lib/domain/time';

export interface HostQueue {
  /** Runs `request` in the host's turn. Null if the host has asked for a longer pause than a check waits. */
  run<T extends object>(host: string, signal: AbortSignal, request: () => Promise<T>): Promise<T | null>;
  /** Call it within a request, for an answer with Retry-After. */
  pause(host: string, seconds: number): void;
}

export function createHostQueue(): HostQueue {
  /** A host is forgotten once nothing waits for it and its pause is over. */
  const hosts = new Map<string, { last: Promise<unknown>; nextAtMs: number }>();
  const waiting: (() => void)[] = [];
  let free: number = LIMITS.checkRequests;

  async function withSocket<T>(request: () => Promise<T>): Promise<T> {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await request();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  }

  function pause(host: string, seconds: number): void {
    const known = hosts.get(host);
    if (known)
      known.nextAtMs = Math.max(known.nextAtMs, performance.now() + Math.min(seconds * SECOND_MS, DAY_MS));
  }

  return {
    pause,
    run(host, signal, request) {
      const known = hosts.get(host) ?? { last: Promise.resolve(), nextAtMs: 0 };
      const leftMs = (): number => Math.max(0, known.nextAtMs - performance.now());
      const turn = known.last.then(async () => {
        if (leftMs() > LIMITS.checkWaitSeconds * SECOND_MS) return null;
        while (leftMs() > 0 && !signal.aborted)
          await sleep(Math.min(leftMs(), SECOND_MS), null, { ref: false });
        signal.throwIfAborted();
        return withSocket(request).finally(() => pause(host, 1));
      });
      const last: Promise<unknown> = turn.catch(() => {});
      known.last = last;
      hosts.set(host, known);
      void last.then(() => setTimeout(() => known.last === last && hosts.delete(host), leftMs()).unref());
      return turn;
    },
  };
}
