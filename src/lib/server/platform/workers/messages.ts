import type { Registry } from 'prom-client';

/** Set in a worker's environment: the socket of the local Redis, or empty if the settings name a Redis. */
export const WORKER_VARIABLE = 'SHRINK_WORKER_SOCKET';

/** How often a worker says that it is `alive`. */
export const PULSE_MS = 1000;

/** The metrics of one process. */
export type Snapshot = Awaited<ReturnType<Registry['getMetricsAsJSON']>>;

/** A scrape goes `scrape` up, `report` down to all, `snapshot` up from each, and `sum` down to the first. */
export type ToPrimary =
  | { kind: 'listening'; url: string }
  | { kind: 'failed'; reason: string }
  | { kind: 'alive' }
  | { kind: 'scrape' }
  | { kind: 'snapshot'; snapshot: Snapshot };

export type ToWorker = { kind: 'report' } | { kind: 'sum'; text: string };
