import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { NOTICES, type NoticeKind } from '$lib/domain/visits/notices';

/** Timing a redirect costs more than counting it, so only one in so many is timed. */
const TIMED_EVERY = 16;
const BUCKETS_SECONDS = [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 2.5];

/** `gated` is the redirect to a link's own preview. */
type RedirectOutcome = 'redirected' | 'gated' | 'card' | NoticeKind;

/** What is read at each scrape. */
export interface MetricSources {
  cache(): { hits: number; misses: number; links: number };
  clicks(): {
    counters: number;
    droppedClicks: number;
    droppedDetails: number;
    skipped: Record<string, number>;
  };
  liveStreams(): number;
  redisAnswers(): Promise<boolean>;
  backupAgeSeconds(): Promise<number>;
  /** In a worker: the sum of all workers' metrics, which a scrape gets in place of this one's. */
  allWorkers?: () => Promise<string | null>;
}

export interface Metrics {
  registry(): Registry;
  /** Prometheus's text format, or null if this is a worker and the primary does not answer. */
  scrape(): Promise<string | null>;
  /** Plain integers for the redirect path to raise. prom-client reads them at each scrape. */
  redirects: Record<RedirectOutcome, number>;
  /** Whether the redirect that begins now belongs to the timed sample. */
  timesNext(): boolean;
  redirectSeconds: Histogram;
  /** `route` is a route's id and never a path, so that callers cannot add series. */
  requests: Counter<'route' | 'status'>;
  webhookAttempts: Record<'delivered' | 'failed', number>;
  webhookDrops: Record<'queue_full' | 'gave_up' | 'switched_off' | 'not_queued' | 'too_many_links', number>;
}

function addTotal(registry: Registry, name: string, help: string, read: () => number): void {
  new Counter({
    name,
    help,
    registers: [registry],
    collect() {
      this.reset();
      this.inc(read());
    },
  });
}

function addTotals(
  registry: Registry,
  name: string,
  help: string,
  label: string,
  read: () => Record<string, number>,
): void {
  new Counter({
    name,
    help,
    labelNames: [label],
    registers: [registry],
    collect() {
      this.reset();
      for (const [value, count] of Object.entries(read())) this.inc({ [label]: value }, count);
    },
  });
}

/** Registers a gauge. `aggregator` says how the values of several processes become one. */
function addGauge(
  registry: Registry,
  name: string,
  help: string,
  aggregator: 'sum' | 'min',
  read: () => number | Promise<number>,
): void {
  new Gauge({
    name,
    help,
    aggregator,
    registers: [registry],
    async collect() {
      this.set(await read());
    },
  });
}

function addSources(
  registry: Registry,
  { cache, clicks, liveStreams, redisAnswers, backupAgeSeconds }: MetricSources,
): void {
  addGauge(
    registry,
    'shrink_backup_age_seconds',
    'Since the last automatic backup, or without one, since the start.',
    'min',
    backupAgeSeconds,
  );
  addTotals(registry, 'shrink_cache_lookups_total', 'Look-ups in the link cache.', 'result', () => ({
    hit: cache().hits,
    miss: cache().misses,
  }));
  addGauge(registry, 'shrink_cache_links', 'Links in the cache.', 'sum', () => cache().links);
  addGauge(registry, 'shrink_live_streams', 'Open streams of live statistics.', 'sum', liveStreams);
  addTotals(
    registry,
    'shrink_visits_not_counted_total',
    'Visits that were not a click.',
    'reason',
    () => clicks().skipped,
  );
  addGauge(
    registry,
    'shrink_click_buffer_tallies',
    'Counters that wait for Redis.',
    'sum',
    () => clicks().counters,
  );
  addTotal(registry, 'shrink_clicks_dropped_total', 'Clicks that were lost.', () => clicks().droppedClicks);
  addTotal(
    registry,
    'shrink_click_details_dropped_total',
    'Details dropped from clicks that were counted.',
    () => clicks().droppedDetails,
  );
  addGauge(
    registry,
    'shrink_redis_up',
    '1 if Redis answered a PING for this scrape, else 0.',
    'min',
    async () => Number(await redisAnswers()),
  );
}

export function createMetrics(sources: MetricSources): Metrics {
  const registry = new Registry();
  const outcomes = ['redirected', 'gated', 'card', ...Object.keys(NOTICES)];
  const redirects = Object.fromEntries(outcomes.map((outcome) => [outcome, 0])) as Metrics['redirects'];
  addTotals(registry, 'shrink_redirects_total', 'Requests for short links.', 'outcome', () => redirects);
  const webhookAttempts = { delivered: 0, failed: 0 };
  const webhookDrops = { queue_full: 0, gave_up: 0, switched_off: 0, not_queued: 0, too_many_links: 0 };
  addTotals(
    registry,
    'shrink_webhook_attempts_total',
    'Requests to webhooks.',
    'outcome',
    () => webhookAttempts,
  );
  addTotals(
    registry,
    'shrink_webhook_dropped_total',
    'What a webhook was never told.',
    'reason',
    () => webhookDrops,
  );
  addSources(registry, sources);
  let watchesRuntime = false;
  /**
   * Returns the full registry. Watching the event loop and the garbage collector costs timers and memory, so it
   * starts with the first scrape.
   */
  function whole(): Registry {
    if (!watchesRuntime) collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 20 });
    watchesRuntime = true;
    return registry;
  }

  let turn = 0;
  return {
    registry: whole,
    scrape: sources.allWorkers ?? (() => whole().metrics()),
    redirects,
    webhookAttempts,
    webhookDrops,
    timesNext: () => (turn = (turn + 1) % TIMED_EVERY) === 1,
    redirectSeconds: new Histogram({
      name: 'shrink_redirect_duration_seconds',
      help: `Time to answer a short link, for one request in ${TIMED_EVERY}.`,
      buckets: BUCKETS_SECONDS,
      registers: [registry],
    }),
    requests: new Counter({
      name: 'shrink_requests_total',
      help: 'Requests that shrink_redirects_total does not count.',
      labelNames: ['route', 'status'],
      registers: [registry],
    }),
  };
}
