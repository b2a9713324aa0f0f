import { LRUCache } from 'lru-cache';
import type { Link } from '$lib/domain/links/link';
import type { Clock } from '../../platform/clock';
import { isOutage } from '../../platform/errors';
import { readLinks } from './read-links';
import type { Store } from '../store';

const MAX_LINKS = 20_000;
/** So that a sweep over all links neither clears a full cache at once nor keeps the garbage collector busy. */
const MAX_EVICTIONS_PER_SECOND = 500;
const MAX_CHARACTERS = 16 * 1024 * 1024;
/** A safety net under pub/sub, for a change that was never announced, such as a restore of Redis's files. */
const MAX_AGE_MS = 60_000;

/** Rules take several times their text, as objects and as the tests that are made of them. */
function sizeOf({ url, title, tags, rules }: Link): number {
  return (
    url.length +
    (title?.length ?? 0) +
    tags.join().length +
    (rules.length > 0 ? 4 * JSON.stringify(rules).length : 0)
  );
}

interface Entry {
  link: Link;
  /** The number of pub/sub gaps before it was read. After another gap it is only good for an outage. */
  gaps: number;
  readAt: number;
}

export interface LinkCache {
  /** The link, if it is cached and known to be current. */
  peek(code: string, now: number): Link | undefined;
  /** Reads a link from Redis. During an outage it gives the last known one, or else throws. */
  load(code: string): Promise<Link | null>;
  forget(code: string): void;
  /** Hits and misses are running totals. A miss is a call of `load`. */
  status(): { hits: number; misses: number; links: number };
}

/** Misses are not cached: a flood of unknown codes costs no memory, and a new link works at once. */
export async function createLinkCache(store: Store, clock: Clock, maxLinks = MAX_LINKS): Promise<LinkCache> {
  const entries = new LRUCache<string, Entry>({
    max: maxLinks,
    maxSize: MAX_CHARACTERS,
    sizeCalculation: ({ link }) => sizeOf(link),
  });
  const loading = new Map<string, Promise<Link | null>>();
  let gaps = 0;
  let evictions = { second: 0, count: 0 };
  let hits = 0;
  let misses = 0;
  let batch: { codes: string[]; links: Promise<(Link | null)[]> } | null = null;

  /** The reads of one turn of the event loop go to Redis as one command. */
  function read(code: string): Promise<Link | null> {
    if (batch === null) {
      const codes: string[] = [];
      const links = new Promise((resolve) => setImmediate(resolve)).then(() => {
        batch = null;
        return readLinks(store, codes);
      });
      batch = { codes, links };
    }
    const index = batch.codes.push(code) - 1;
    return batch.links.then((links) => links[index] ?? null);
  }

  function admits(code: string): boolean {
    if (entries.size < maxLinks || entries.has(code)) return true;
    const second = Math.floor(clock() / 1000);
    if (evictions.second !== second) evictions = { second, count: 0 };
    return ++evictions.count <= MAX_EVICTIONS_PER_SECOND;
  }

  function load(code: string): Promise<Link | null> {
    misses++;
    const shared = loading.get(code);
    if (shared) return shared;
    const gapsBefore = gaps;
    const result: Promise<Link | null> = read(code).then(
      (link) => {
        // If the link changed while this read was under way, the answer is not fit to keep.
        if (loading.get(code) !== result) return link;
        loading.delete(code);
        if (link === null) entries.delete(code);
        else if (admits(code)) entries.set(code, { link, gaps: gapsBefore, readAt: clock() });
        return link;
      },
      (error: unknown) => {
        if (loading.get(code) === result) loading.delete(code);
        const known = entries.get(code);
        if (known && isOutage(error)) return known.link;
        throw error;
      },
    );
    loading.set(code, result);
    return result;
  }

  function forget(code: string): void {
    entries.delete(code);
    loading.delete(code);
  }

  await store.redis.subscribe(store.keys.changes, { onMessage: forget, onGap: () => gaps++ });

  return {
    peek(code, now) {
      // Not `get`, whose reordering a redirect would pay for. A link in use moves up when it is read again.
      const entry = entries.peek(code);
      if (entry === undefined || entry.gaps !== gaps || now - entry.readAt >= MAX_AGE_MS) return undefined;
      hits++;
      return entry.link;
    },
    load,
    forget,
    status: () => ({ hits, misses, links: entries.size }),
  };
}
