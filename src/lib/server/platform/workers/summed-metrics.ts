import type { Worker } from 'node:cluster';
import { AggregatorRegistry, Counter, Gauge, Registry } from 'prom-client';
import type { Snapshot, ToPrimary, ToWorker } from './messages';

/** A worker's own report may wait 1.5 seconds for Redis. */
const REPORT_TIMEOUT_MS = 2500;
/** Where prom-client would average, which hides one slow worker, or add up what holds for each process. */
const AGGREGATORS: Record<string, 'max' | 'min'> = {
  nodejs_eventloop_lag_seconds: 'max',
  nodejs_eventloop_lag_p50_seconds: 'max',
  nodejs_eventloop_lag_p90_seconds: 'max',
  nodejs_eventloop_lag_p99_seconds: 'max',
  process_max_fds: 'min',
};

export interface SummedMetrics {
  /** Takes in a worker that listens, and answers its scrapes. */
  add(worker: Worker): void;
  countRestart(): void;
}

/** Keeps a worker's running totals for when it is silent or gone, since a drop in the sum would read as a reset. */
function totalsOf(snapshot: Snapshot): Snapshot {
  return snapshot.filter(({ type }) => String(type) !== 'gauge');
}

function sum(snapshots: Snapshot[]): Registry {
  return AggregatorRegistry.aggregate(
    snapshots.map((snapshot) =>
      snapshot.map((metric) => ({ ...metric, aggregator: AGGREGATORS[metric.name] ?? metric.aggregator })),
    ),
  );
}

function send(worker: Worker, message: ToWorker): void {
  // It fails only for a worker that has just ended.
  worker.send(message, () => {});
}

function createOwnMetrics(wanted: number): { registry: Registry; answering: Gauge; restarts: Counter } {
  const registry = new Registry();
  const registers = [registry];
  const gauge = (name: string, help: string): Gauge => new Gauge({ name, help, registers });
  gauge('shrink_workers', 'Workers that should run.').set(wanted);
  gauge('process_start_time_seconds', 'When the primary started.').set(
    Math.round(performance.timeOrigin / 1000),
  );
  return {
    registry,
    answering: gauge('shrink_workers_answering', 'Workers that answered for this scrape.'),
    restarts: new Counter({
      name: 'shrink_worker_restarts_total',
      help: 'Workers started again.',
      registers,
    }),
  };
}

/** The primary's part in a scrape: it asks every worker, and makes one set of metrics of their answers. */
export function createSummedMetrics(wanted: number): SummedMetrics {
  const own = createOwnMetrics(wanted);
  const latest = new Map<Worker, Snapshot>();
  const awaited = new Set<Worker>();
  let allHeard = (): void => {};
  let ofEndedWorkers: Promise<Snapshot> = Promise.resolve([]);
  let scrape: Promise<string> | undefined;

  function stopAwaiting(worker: Worker): void {
    if (awaited.delete(worker) && awaited.size === 0) allHeard();
  }

  async function collect(): Promise<string> {
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, REPORT_TIMEOUT_MS).unref();
      allHeard = () => {
        clearTimeout(timer);
        resolve();
      };
      for (const worker of latest.keys()) {
        awaited.add(worker);
        send(worker, { kind: 'report' });
      }
    });
    const answering = [...latest].filter(([worker, { length }]) => length > 0 && !awaited.has(worker));
    own.answering.set(answering.length);
    const current = [...latest].map(([worker, last]) => (awaited.has(worker) ? totalsOf(last) : last));
    const workers = sum([...current, await ofEndedWorkers]);
    return Registry.merge([workers, own.registry]).metrics();
  }

  async function hear(worker: Worker, message: ToPrimary): Promise<void> {
    if (!latest.has(worker)) return;
    if (message.kind === 'snapshot') {
      latest.set(worker, message.snapshot);
      stopAwaiting(worker);
    } else if (message.kind === 'scrape') {
      // Scrapes that overlap share one round, so a later answer never shows less than an earlier one.
      scrape ??= collect().finally(() => (scrape = undefined));
      send(worker, { kind: 'sum', text: await scrape });
    }
  }

  function retire(worker: Worker): void {
    const totals = totalsOf(latest.get(worker) ?? []);
    latest.delete(worker);
    ofEndedWorkers = ofEndedWorkers.then((earlier) => sum([earlier, totals]).getMetricsAsJSON());
    stopAwaiting(worker);
  }

  return {
    add(worker) {
      latest.set(worker, []);
      worker.on('message', (message: ToPrimary) => void hear(worker, message));
      worker.once('exit', () => retire(worker));
    },
    countRestart: () => own.restarts.inc(),
  };
}
