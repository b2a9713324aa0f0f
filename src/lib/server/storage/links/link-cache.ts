import { LRUCache } from 'lru-cache';
import { detach } from '$lib/domain/detach';
import type { Link } from '$lib/domain/links/link';
import type { Candidate } from '$lib/domain/urls/candidates';
import { refOf } from '$lib/domain/urls/ref';
import type { Clock } from '../../platform/clock';
import { isOutage } from '../../platform/errors';
import { lookUp, type GetMany, type Match } from './look-up';
import type { Store } from '../store';

const MAX_LINKS = 20_000;
/** So that a sweep over all links neither clears a full cache at once nor keeps the garbage collector busy. */
const MAX_EVICTIONS_PER_SECOND = 500;
const MAX_CHARACTERS = 16 * 1024 * 1024;
const MAX_DETOUR_CHARACTERS = 512 * 1024;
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
  peek(ref: string, now: number): Link | undefined;
  /** Looks the candidates up in Redis. During an outage it gives what they last led to, or else throws. */
  find(ownDomain: string | null, candidates: Candidate[], fallsBack?: boolean): Promise<Match | null>;
  forget(ref: string): void;
  /** Hits and misses are running totals. A miss is a call of `find`. */
  status(): { hits: number; misses: number; links: number };
}

/** Batches the reads of one turn of the event loop into one Redis command. */
function batched({ redis }: Store): GetMany {
  let batch: { keys: string[]; values: ReturnType<GetMany> } | null = null;
  return (wanted) => {
    if (batch === null) {
      const keys: string[] = [];
      const values = new Promise((resolve) => setImmediate(resolve)).then(() => {
        batch = null;
        return redis.getMany(keys);
      });
      batch = { keys, values };
    }
    const end = batch.keys.push(...wanted);
    return batch.values.then((values) => values.slice(end - wanted.length, end));
  };
}

/** Misses are not cached: a flood of unknown codes costs no memory, and a new link works at once. */
export async function createLinkCache(store: Store, clock: Clock, maxLinks = MAX_LINKS): Promise<LinkCache> {
  const entries = new LRUCache<string, Entry>({
    max: maxLinks,
    maxSize: MAX_CHARACTERS,
    sizeCalculation: ({ link }) => sizeOf(link),
  });
  /** For an outage: where paths led that are not their link's code. Any other such path may be a link of its own. */
  const detours = new LRUCache<string, Omit<Match, 'link'> & { ref: string }>({
    maxSize: MAX_DETOUR_CHARACTERS,
    sizeCalculation: (_, path) => path.length + 100,
  });
  const getMany = batched(store);
  let [gaps, changes, hits, misses] = [0, 0, 0, 0];
  let evictions = { second: 0, count: 0 };

  function admits(ref: string): boolean {
    if (entries.size < maxLinks || entries.has(ref)) return true;
    const second = Math.floor(clock() / 1000);
    if (evictions.second !== second) evictions = { second, count: 0 };
    return ++evictions.count <= MAX_EVICTIONS_PER_SECOND;
  }

  function lastKnown(asked: string): Match | undefined {
    const { ref, rest, query } = (!entries.has(asked) && detours.get(asked)) || {
      ref: asked,
      rest: '',
      query: '',
    };
    const link = entries.get(ref)?.link;
    return link && (rest === '' || link.forwardPath) ? { link, rest, query } : undefined;
  }

  async function find(
    ownDomain: string | null,
    candidates: Candidate[],
    fallsBack = false,
  ): Promise<Match | null> {
    const [first] = candidates;
    if (first === undefined) return null;
    misses++;
    const asked = refOf({ ownDomain, code: first.rest === '' ? first.code : `${first.code}/${first.rest}` });
    const [gapsBefore, changesBefore] = [gaps, changes];
    let match: Match | null;
    try {
      match = await lookUp(store, ownDomain, candidates, fallsBack, getMany);
    } catch (error) {
      const known = isOutage(error) && lastKnown(asked);
      if (known) return known;
      throw error;
    }

    if (match !== null) match.link.code = detach(match.link.code);
    const ref = match && refOf(match.link);
    if (ref !== asked) entries.delete(asked);
    if (match === null || ref === null) detours.delete(asked);
    // If a link changed while this read was under way, the answer may not be fit to keep.
    else if (changes === changesBefore && admits(ref)) {
      entries.set(ref, { link: match.link, gaps: gapsBefore, readAt: clock() });
      if (ref !== asked)
        detours.set(detach(asked), { ref, rest: detach(match.rest), query: detach(match.query) });
    }
    return match;
  }

  function forget(ref: string): void {
    entries.delete(ref);
    changes++;
  }

  await store.redis.subscribe(store.keys.changes, { onMessage: forget, onGap: () => gaps++ });

  return {
    peek(ref, now) {
      // Not `get`, whose reordering a redirect would pay for. A link in use moves up when it is read again.
      const entry = entries.peek(ref);
      if (entry === undefined || entry.gaps !== gaps || now - entry.readAt >= MAX_AGE_MS) return undefined;
      hits++;
      return entry.link;
    },
    find,
    forget,
    status: () => ({ hits, misses, links: entries.size }),
  };
}
