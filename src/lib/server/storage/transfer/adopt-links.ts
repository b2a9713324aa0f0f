import type { HistoryEntry } from '$lib/domain/links/history';
import type { Link } from '$lib/domain/links/link';
import {
  HOURS_KEPT,
  LIST_NAMES,
  OTHER,
  type StoredStatistics,
  type Sums,
} from '$lib/domain/statistics/stored';
import { dayNumber, HOUR_MS } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import type { LinkPart } from '../keys';
import { encodeHistoryEntry, encodeLink } from '../links/link-record';
import { lifetimeArguments } from '../links/links';
import { filingOf } from '../links/lists/filing';
import { addToIndex, healIndex } from '../links/lists/link-index';
import { rankLinks } from '../links/lists/ranking';
import { keepExpiringCodes } from '../links/lists/retired';
import { spellingOf } from '../links/look-up';
import { script } from '../redis/redis';
import { LIST_LETTERS } from '../statistics/statistics';
import type { Store } from '../store';
import adoptLinksSource from './adopt-links.lua?raw';

const ADOPT_LINKS = script(adoptLinksSource);

/** A link from an import, which has a click total, or from a backup, which has all the rest. */
export interface Adoptee {
  link: Link;
  /** Whether it is found in any case, as a chosen alias is. */
  anyCase: boolean;
  clicks?: number;
  statistics?: StoredStatistics;
  history?: HistoryEntry[];
}

export type Adoption = 'claimed' | 'taken';
type Part = [name: LinkPart, command: string[]];

function clicksOf({ statistics, clicks = 0 }: Adoptee): number {
  return statistics?.totals.clicks ?? clicks;
}

/** The reverse of `readStoredStatistics`. */
function statisticsParts({ totals, days, hours, lists }: StoredStatistics): Part[] {
  const triple = ({ clicks, uniqueVisitors, botClicks }: Sums): string =>
    `${clicks},${uniqueVisitors},${botClicks}`;
  const fields = ['HSET', 'c', String(totals.clicks)];
  fields.push('t', `${totals.uniqueVisitors},${totals.botClicks},${totals.lastClickedAt ?? 0}`);
  for (const day of days) fields.push(`d${dayNumber(Date.parse(day.date))}`, triple(day));
  for (const row of hours) {
    const hour = Math.floor(Date.parse(row.hour) / HOUR_MS);
    fields.push(`h${hour % HOURS_KEPT}`, `${triple(row)},${hour}`);
  }
  const parts: Part[] = [['statistics', fields]];
  for (const list of LIST_NAMES) {
    const other = lists[list].find(({ name }) => name === OTHER);
    if (other) fields.push(`o${LIST_LETTERS[list]}`, String(other.clicks));
    const scores = lists[list].flatMap(({ name, clicks }) => (name === OTHER ? [] : [String(clicks), name]));
    if (scores.length > 0) parts.push([list, ['ZADD', ...scores]]);
  }
  return parts;
}

function partsOf({ clicks, statistics, history = [] }: Adoptee): Part[] {
  const parts: Part[] = statistics
    ? statisticsParts(statistics)
    : clicks
      ? [['statistics', ['HSET', 'c', String(clicks)]]]
      : [];
  return history.length > 0 ? [...parts, ['history', ['RPUSH', ...history.map(encodeHistoryEntry)]]] : parts;
}

function adoptInSlot({ redis, keys }: Store, items: Adoptee[]): Promise<Adoption[]> {
  const scriptKeys: string[] = [];
  const encoded = items.map((item) => {
    const { link } = item;
    const parts = partsOf(item);
    scriptKeys.push(
      keys.link(refOf(link)),
      keys.tombstone(refOf(link)),
      keys.spelling(refOf(link)),
      ...parts.map(([name]) => keys.part(name, refOf(link))),
    );
    return [
      encodeLink(link),
      ...lifetimeArguments(link),
      spellingOf(link, item.anyCase),
      parts.map(([, command]) => command),
    ];
  });
  return redis.run(ADOPT_LINKS, scriptKeys, [JSON.stringify(encoded)]);
}

/** Stores some hundred links at once. Only the exact code counts as taken, so `abc` and `ABC` can both come. */
export async function adoptLinks(store: Store, items: Adoptee[]): Promise<Adoption[]> {
  const slots = new Map<string, Adoptee[]>();
  for (const item of items) {
    const slotTag = store.redis.slotTag(store.keys.link(refOf(item.link)));
    if (!slots.has(slotTag)) slots.set(slotTag, []);
    slots.get(slotTag)?.push(item);
  }
  // The index is written before and after, for the reasons in `claimCode`.
  await addToIndex(store, ...items.map(({ link }) => link));
  const claimed = new Set<Adoptee>();
  await Promise.all(
    [...slots.values()].map(async (slot) => {
      const outcomes = await adoptInSlot(store, slot);
      slot.forEach((item, index) => outcomes[index] === 'claimed' && claimed.add(item));
    }),
  );
  const clicked = [...claimed].filter((item) => clicksOf(item) > 0);
  await Promise.all([
    addToIndex(store, ...[...claimed].map(({ link }) => link)),
    rankLinks(
      store,
      clicked.map((item) => [item.link, clicksOf(item)]),
    ),
    keepExpiringCodes(
      store,
      [...claimed].map(({ link }) => link),
    ),
    healIndex(
      store,
      items.filter((item) => !claimed.has(item)).map(({ link }) => filingOf(link)),
    ),
  ]);
  return items.map((item) => (claimed.has(item) ? 'claimed' : 'taken'));
}
