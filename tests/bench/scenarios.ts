import { fileURLToPath } from 'node:url';
import { startServer, type Context } from './processes';
import { countClicks, importRows, startShrink } from './shrink';
import {
  destination,
  evenPaths,
  LINK_COUNT,
  skewedPaths,
  twentyRules,
  unknownPaths,
  writeRows,
} from './workload';

/** A running server, and what to ask of it. */
export interface Subject {
  url: URL;
  paths(seed: number): string[];
  /** Makes each request a POST of this JSON. */
  body?: string;
  pid?: number;
  redisPid?: number;
  /** The clicks or links that Redis holds. Where this exists, it must equal the answers served. */
  countStored?(): Promise<number>;
  /** Waits for the work that a load has left for later. */
  settle?(): Promise<void>;
}

export interface Scenario {
  name: string;
  start(context: Context): Promise<Subject>;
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
const MEMORY = { maxServerMb: 200, maxMemoryGrowth: 1.1 };

async function bare(context: Context): Promise<Subject> {
  const codes = Array.from({ length: LINK_COUNT }, (_, index) => String(index).padStart(7, 'a'));
  return { ...(await startServer(context, [BARE_SERVER, destination(0)])), paths: () => skewedPaths(codes) };
}

/** Shrink with `flags` after `serve`, and with `fields` added to each of its links. */
function skewed({ flags = [] as string[], fields = {}, links = LINK_COUNT } = {}): Scenario['start'] {
  return async (context) => {
    const shrink = await startShrink(context, flags);
    const codes = await shrink.shorten(
      Array.from({ length: links }, (_, index) => ({ url: destination(index), ...fields })),
    );
    return { ...shrink, paths: () => skewedPaths(codes), countStored: () => countClicks(shrink) };
  };
}

async function even(context: Context): Promise<Subject> {
  const shrink = await startShrink(context, []);
  await importRows(shrink, await writeRows(context.folder, STORED_LINKS), STORED_LINKS);
  return {
    ...shrink,
    paths: (seed) => evenPaths(STORED_LINKS, seed),
    countStored: () => countClicks(shrink),
  };
}

async function unknown(context: Context): Promise<Subject> {
  return { ...(await startShrink(context, [])), paths: unknownPaths };
}

async function create(context: Context): Promise<Subject> {
  const shrink = await startShrink(context, []);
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
    minRatio: { of: BARE, share: 0.7 },
    maxP99Ms: 10,
    maxRedisMicroseconds: 8,
    ...MEMORY,
  },
  { name: 'sustained', start: skewed(), minPerSecond: Math.ceil(1_000_000 / 60), ...MEMORY },
  { name: 'even', start: even, minRatio: { of: BARE, share: 0.3 }, ...MEMORY },
  { name: 'unknown', start: unknown, status: 404, minRatio: { of: BARE, share: 0.3 }, ...MEMORY },
  { name: 'create', start: create, status: 201, minPerSecond: 1500, ...MEMORY },
  { name: 'one-link', start: skewed({ links: 1 }) },
  {
    name: 'rules',
    start: skewed({ links: 1, fields: { rules: twentyRules() } }),
    minRatio: { of: 'one-link', share: 0.8 },
  },
  { name: 'no-fast-lane', start: skewed({ flags: ['--no-fast-lane'] }) },
];
