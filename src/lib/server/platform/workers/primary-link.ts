import cluster from 'node:cluster';
import { EventEmitter, once } from 'node:events';
import type { Registry } from 'prom-client';
import { PULSE_MS, WORKER_VARIABLE, type ToPrimary, type ToWorker } from './messages';

/** Longer than the primary waits for a stuck worker, and shorter than Prometheus waits by default. */
const SUM_TIMEOUT_MS = 5000;

/** A worker's end of the channel to the primary. */
export interface PrimaryLink {
  /** The socket of the Redis that the primary runs. */
  localRedisSocket: string | undefined;
  /** The metrics of all workers, or null if the primary does not answer. */
  scrape(): Promise<string | null>;
  /** Says that this worker listens. Resolves when the primary lets it go, or has died. */
  serving(url: string, registry: () => Registry): Promise<void>;
  fail(reason: string): Promise<void>;
  /** Closes the channel, which would keep the process alive. */
  close(): void;
}

/** Connects a worker to its primary. Returns null if Shrink did not start it, as under a process manager's cluster. */
export function linkToPrimary(): PrimaryLink | null {
  const { worker } = cluster;
  const socket = process.env[WORKER_VARIABLE];
  if (worker === undefined || socket === undefined) return null;

  // A write to a dead primary fails, and the disconnect that follows deals with it.
  worker.on('error', () => {});
  const send = (message: ToPrimary): Promise<void> =>
    new Promise((resolve) => worker.send(message, () => resolve()));
  setInterval(() => worker.isConnected() && send({ kind: 'alive' }), PULSE_MS).unref();
  const sums = new EventEmitter().setMaxListeners(0);

  return {
    localRedisSocket: socket || undefined,
    async scrape() {
      if (!worker.isConnected()) return null;
      void send({ kind: 'scrape' });
      return once(sums, 'sum', { signal: AbortSignal.timeout(SUM_TIMEOUT_MS) }).then(
        ([text]) => text as string,
        () => null,
      );
    },
    serving(url, registry) {
      worker.on('message', async (message: ToWorker) => {
        if (message.kind === 'sum') sums.emit('sum', message.text);
        else await send({ kind: 'snapshot', snapshot: await registry().getMetricsAsJSON() });
      });
      void send({ kind: 'listening', url });
      return new Promise((resolve) => {
        worker.once('disconnect', () => {
          // Without this, Node ends the process on the spot, with its requests open and its clicks unwritten.
          worker.exitedAfterDisconnect = true;
          sums.emit('sum', null);
          resolve();
        });
      });
    },
    fail: (reason) => send({ kind: 'failed', reason }),
    close() {
      worker.exitedAfterDisconnect = true;
      if (worker.isConnected()) process.disconnect();
    },
  };
}
