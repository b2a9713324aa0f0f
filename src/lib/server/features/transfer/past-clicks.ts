// The clicks that a file knows of its links: totals that have grown since an earlier import, and a log of visits.
import type { Link } from '$lib/domain/links/link';
import { memo } from '$lib/domain/memo';
import type { Result } from '$lib/domain/result';
import { dayFinder } from '$lib/domain/statistics/calendar';
import { referrerEntry, referrerHost } from '$lib/domain/statistics/sources';
import { NO_COUNTRY } from '$lib/domain/statistics/stored';
import { DAY_MS } from '$lib/domain/time';
import { isCode } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import type { VisitRow } from '../../formats/links/types';
import { createBuckets } from '../../platform/buckets';
import { readLinks } from '../../storage/links/read-links';
import { firstDailyMonth } from '../../storage/statistics/trim';
import type { Store } from '../../storage/store';
import { createJoinedSums } from '../../storage/transfer/joined-sums';
import {
  addToAllTime,
  addVisits,
  openPasts,
  storePasts,
  type Past,
} from '../../storage/transfer/past-clicks';
import type { Uses } from '../services';
import { zoneOf } from '../statistics/scope';

type Needs = Uses<'config' | 'clock' | 'store' | 'nextTurn'>;

/** So much of a file holds about as many visits as one bucket's links may have in memory. */
const BYTES_PER_BUCKET = 3 * 2 ** 20;
const MAX_BUCKETS = 4096;
const LINKS_AT_ONCE = 200;
const REMEMBERED = 10_000;

/** Tab-separated in a bucket, with nothing for null. Its links come before its visits. */
type LinkLine = [ref: string, id: string, total: string];
type VisitLine = [ref: string, at: string, referrer: string, country: string, count: string, bot: string];

export interface PastClicks {
  /** For a link that is the file's: one that it has just made, or that already led to the same place. */
  addLinks(links: { link: Link; clicks: number }[]): Promise<void>;
  /** After all links. Visits of any other code are dropped. */
  addVisits(
    visits: VisitRow[],
    setOf: (origin: string | null) => Result<{ ownDomain: string | null }>,
  ): Promise<void>;
  /** Gives how many clicks were new. `onShare` hears how much is done, from 0 to 1. */
  store(onShare: (share: number) => void): Promise<number>;
  close(): Promise<void>;
}

async function openLinks(store: Store, lines: LinkLine[]): Promise<Past[]> {
  const links = await readLinks(
    store,
    lines.map(([ref]) => ref),
  );
  return openPasts(
    store,
    lines.flatMap(([, id, total], index) =>
      links[index]?.id === id ? { link: links[index], total: Number(total) } : [],
    ),
  );
}

export function createPastClicks(
  services: Needs,
  fileBytes: number,
  requireRoom: (bytes?: number) => Promise<void>,
): PastClicks {
  const { config, clock, store } = services;
  const count = Math.min(Math.ceil((fileBytes + 1) / BYTES_PER_BUCKET), MAX_BUCKETS);
  const buckets = createBuckets(config.DATA_DIR, count, requireRoom);
  const entryOf = memo((referrer) => referrerEntry(referrerHost(referrer)), REMEMBERED);
  const joined = createJoinedSums(store);
  const dayFinders = new Map<string | null, (ms: number) => number>();

  async function storeBucket(bucket: AsyncIterable<string[]>): Promise<number> {
    const pasts = new Map<string, Past>();
    const waiting: LinkLine[] = [];
    async function openWaiting(): Promise<void> {
      while (waiting.length > 0) {
        for (const past of await openLinks(store, waiting.splice(0, LINKS_AT_ONCE))) {
          const { workspace } = past.link;
          if (!dayFinders.has(workspace))
            dayFinders.set(workspace, dayFinder(await zoneOf(services, workspace)));
          if (!pasts.has(refOf(past.link))) pasts.set(refOf(past.link), past);
        }
      }
    }

    const dailyFrom = firstDailyMonth(clock());
    for await (const lines of bucket) {
      for (const line of lines) {
        const fields = line.split('\t') as LinkLine | VisitLine;
        if (fields.length === 3) {
          waiting.push(fields);
          continue;
        }
        if (waiting.length > 0) await openWaiting();
        const [ref, time, referrer, country, visits, bot] = fields;
        const [past, at] = [pasts.get(ref), Number(time)];
        const day = past && dayFinders.get(past.link.workspace)?.(at);
        if (!past || day === undefined) continue;
        const row = { at, day, referrer, country, count: Number(visits), isBot: bot === '1' };
        if (time === '') addToAllTime(past, row);
        else addVisits(past, row, dailyFrom);
      }
      await services.nextTurn();
    }
    await openWaiting();
    return storePasts(store, [...pasts.values()], joined, clock());
  }

  return {
    addLinks(links) {
      for (const { link, clicks } of links) buckets.add(refOf(link), `${refOf(link)}\t${link.id}\t${clicks}`);
      return buckets.spill();
    },
    addVisits(visits, setOf) {
      const now = clock();
      for (const { origin, code, at, referrer, country, count: visitCount, isBot } of visits) {
        const set = setOf(origin);
        if (!set.ok || !isCode(code) || (at !== null && (at < DAY_MS || at > now + DAY_MS))) continue;
        const ref = refOf({ ownDomain: set.value.ownDomain, code: code.normalize('NFC') });
        const place =
          country === null ? '' : /^[a-z]{2}$/i.test(country) ? country.toUpperCase() : NO_COUNTRY;
        buckets.add(
          ref,
          [ref, at, referrer === null ? '' : entryOf(referrer), place, visitCount, Number(isBot)].join('\t'),
        );
      }
      return buckets.spill();
    },
    async store(onShare) {
      let [clicks, done] = [0, 0];
      for (const bucket of buckets.all()) {
        await requireRoom();
        clicks += await storeBucket(bucket);
        onShare(++done / count);
      }
      return clicks;
    },
    close: buckets.close,
  };
}
