import { fileURLToPath } from 'node:url';
import { startServer, type Context } from './processes';
import { countClicks, startShrink, type SetUp } from './shrink';
import { destination, evenPaths, LINK_COUNT, skewedPaths, twentyRules, unknownPaths } from './workload';
import { createKeys } from '../../src/lib/server/storage/keys';
import { fillLinks } from './fill';

/** A running server, and what to ask of it. */
export interface Subject {
  url: URL;
  paths(seed: number, seconds: number): string[];
  /** Makes each request a POST of this JSON. */
  body?: string;
  pid?: number;
  redisPids?: number[];
  /** The clicks or links that Redis holds. Where this exists, it must equal the answers served. */
  countStored?(): Promise<number>;
  /** Waits for the work that a load has left for later, and gives the seconds that it took. */
  settle?(): Promise<number>;
}

export interface Scenario {
  name: string;
  start(context: Context): Promise<Subject>;
  /** It runs only when it is named. */
  isExtra?: boolean;
  /** The status that every request must get. By default, any redirect. */
  status?: number;
  /** The least rate, as a share of another scenario's in the same run. */
  minRatio?: { of: string; share: number };
  minPerSecond?: number;
  maxP99Ms?: number;
  maxServerMb?: number;
  /** Redis's CPU time for one request. */
  maxRedisMicroseconds?: number;
  /** The server's memory in the last round, as a multiple of that in the first. */
  maxMemoryGrowth?: number;
}

export const BARE = 'bare';
const BARE_SERVER = fileURLToPath(new URL('bare-server.js', import.meta.url));
const STORED_LINKS = 1_000_000;
const MEMORY = { maxServerMb: 160, maxMemoryGrowth: 1.1 };

async function bare(context: Context): Promise<Subject> {
  const codes = Array.from({ length: LINK_COUNT }, (_, index) => String(index).padStart(7, 'a'));
  return { ...(await startServer(context, [BARE_SERVER, destination(0)])), paths: () => skewedPaths(codes) };
}

/** Shrink with `fields` added to each of its links. */
function skewed({
  fields = {},
  links = LINK_COUNT,
  ...setUp
}: SetUp & { fields?: object; links?: number } = {}): Scenario['start'] {
  return async (context) => {
    const shrink = await startShrink(context, setUp);
    const codes = await shrink.shorten(
      Array.from({ length: links }, (_, index) => ({ url: destination(index), ...fields })),
    );
    return { ...shrink, paths: () => skewedPaths(codes), countStored: () => countClicks(shrink) };
  };
}

function even(links: number): Scenario['start'] {
  return async (context) => {
    const shrink = await startShrink(context);
    await fillLinks(shrink, links);
    return {
      ...shrink,
      paths: (seed, seconds) => evenPaths(links, seed, seconds),
      countStored: async () => Number(await shrink.ask('GET', createKeys('shrink').rankingSum)),
    };
  };
}

async function unknown(context: Context): Promise<Subject> {
  return { ...(await startShrink(context)), paths: unknownPaths };
}

async function create(context: Context): Promise<Subject> {
  const shrink = await startShrink(context);
  return {
    ...shrink,
    paths: () => ['/api/v1/shorten'],
    body: JSON.stringify({ url: destination(0) }),
    countStored: async () => (await shrink.call<{ total: number }>('links')).total,
  };
}

export const SCENARIOS: Scenario[] = [
  { name: BARE, start: bare },
  {
    name: 'shrink',
    start: skewed(),
    minRatio: { of: BARE, share: 0.85 },
    maxP99Ms: 10,
    maxRedisMicroseconds: 8,
    ...MEMORY,
  },
  { name: 'sustained', start: skewed(), minPerSecond: Math.ceil(1_000_000 / 60), ...MEMORY },
  { name: 'even', start: even(STORED_LINKS), minRatio: { of: BARE, share: 0.5 }, ...MEMORY },
  {
    name: 'ten-million',
    isExtra: true,
    start: even(10 * STORED_LINKS),
    minRatio: { of: 'even', share: 0.9 },
    ...MEMORY,
  },
  { name: 'unknown', start: unknown, status: 404, minRatio: { of: BARE, share: 0.3 }, ...MEMORY },
  { name: 'create', start: create, status: 201, minRatio: { of: BARE, share: 0.12 }, ...MEMORY },
  { name: 'one-link', start: skewed({ links: 1 }) },
  {
    name: 'rules',
    start: skewed({ links: 1, fields: { rules: twentyRules() } }),
    minRatio: { of: 'one-link', share: 0.8 },
  },
  { name: 'no-fast-lane', start: skewed({ flags: ['--no-fast-lane'] }) },
  ...[1, 3].flatMap((shards) =>
    [1, 2, 4].map((workers) => ({
      name: `${workers}-on-${shards}`,
      isExtra: true,
      start: skewed({ settings: { WORKERS: String(workers) }, sharded: shards > 1 }),
    })),
  ),
];
