import { fileURLToPath } from 'node:url';
import { startServer, type Context } from './processes';
import { startShrink } from './shrink';
import { destination, LINK_COUNT, skewedPaths, twentyRules } from './workload';

/** A running server, and what to ask of it. */
export interface Subject {
  url: URL;
  paths: string[];
  pid?: number;
  redisPid?: number;
  /** All clicks so far. Where this exists, it must equal the redirects served. */
  countClicks?(): Promise<number>;
}

export interface Scenario {
  name: string;
  start(context: Context): Promise<Subject>;
  /** The least rate, as a share of another scenario's in the same run. */
  minRatio?: { of: string; share: number };
  maxP99Ms?: number;
}

export const BARE = 'bare';
const BARE_SERVER = fileURLToPath(new URL('bare-server.js', import.meta.url));

async function bare(context: Context): Promise<Subject> {
  const codes = Array.from({ length: LINK_COUNT }, (_, index) => String(index).padStart(7, 'a'));
  return { ...(await startServer(context, [BARE_SERVER, destination(0)])), paths: skewedPaths(codes) };
}

/** Shrink with `flags` after `serve`, and with `fields` added to every link. */
function shrink({ flags = [], fields = {} }: { flags?: string[]; fields?: object } = {}): Scenario['start'] {
  return async (context) => {
    const { shorten, countClicks, ...server } = await startShrink(context, flags);
    const codes = await shorten(
      Array.from({ length: LINK_COUNT }, (_, index) => ({ url: destination(index), ...fields })),
    );
    return { ...server, paths: skewedPaths(codes), countClicks: () => countClicks(codes) };
  };
}

/** Shrink with one link, which takes every visit. */
function oneLink(fields: object = {}): Scenario['start'] {
  return async (context) => {
    const { shorten, countClicks, ...server } = await startShrink(context, []);
    const codes = await shorten([{ url: destination(0), ...fields }]);
    return { ...server, paths: skewedPaths(codes), countClicks: () => countClicks(codes) };
  };
}

export const SCENARIOS: Scenario[] = [
  { name: BARE, start: bare },
  { name: 'shrink', start: shrink(), minRatio: { of: BARE, share: 0.55 }, maxP99Ms: 25 },
  { name: 'one-link', start: oneLink() },
  { name: 'rules', start: oneLink({ rules: twentyRules() }), minRatio: { of: 'one-link', share: 0.8 } },
  { name: 'no-fast-lane', start: shrink({ flags: ['--no-fast-lane'] }) },
];
