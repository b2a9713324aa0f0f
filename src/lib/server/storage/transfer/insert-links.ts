import type { TrashEntry } from '$lib/domain/changes/trash';
import type { HistoryEntry } from '$lib/domain/links/history';
import type { Link } from '$lib/domain/links/link';
import { addUp, type StoredStatistics } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import { sumsOf } from '$lib/domain/urls/sums';
import { systemClock } from '../../platform/clock';
import type { LinkPart } from '../keys';
import { encodeHistoryEntry, encodeLink } from '../links/link-record';
import { lifetimeArguments } from '../links/links';
import { indexedFieldsOf } from '../links/lists/index-entries';
import { addToIndex, repairIndex } from '../links/lists/link-index';
import { rankLinks } from '../links/lists/ranking';
import { keepExpiringCodes } from '../links/lists/retired';
import { spellingOf } from '../links/look-up';
import { bySlot, script } from '../redis/redis';
import { addPasts, aggregateFields } from '../statistics/sums';
import { addUndated } from '../statistics/undated';
import type { JoinedSums } from './joined-sums';
import type { Store } from '../store';
import insertLinksSource from './insert-links.lua?raw';
import { inTrash, putTrashEntry } from '../changes/trash';
import { readStoredLink } from '../links/read-links';

const INSERT_LINKS = script(insertLinksSource);

/** A link from an import, which has a click total, or from a backup, which has all the rest. */
export interface LinkToInsert {
  link: Link;
  /** Whether it is found in any case, as a chosen alias is. */
  anyCase: boolean;
  clicks?: number;
  statistics?: StoredStatistics;
  history?: HistoryEntry[];
}

export type InsertOutcome = 'claimed' | 'taken';
type Part = [name: LinkPart, command: string[]];

function clicksOf({ statistics, clicks = 0 }: LinkToInsert): number {
  return statistics?.totals.clicks ?? clicks;
}

function partsOf({ clicks, statistics, history = [] }: LinkToInsert): Part[] {
  const parts: Part[] = statistics
    ? [['statistics', ['HSET', 'c', String(statistics.totals.clicks), ...aggregateFields(statistics)]]]
    : clicks
      ? [['statistics', ['HSET', 'c', String(clicks)]]]
      : [];
  return history.length > 0 ? [...parts, ['history', ['RPUSH', ...history.map(encodeHistoryEntry)]]] : parts;
}

function insertInSlot({ redis, keys }: Store, items: LinkToInsert[]): Promise<InsertOutcome[]> {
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
  return redis.run(INSERT_LINKS, scriptKeys, [JSON.stringify(encoded)]);
}

/** Puts a backup's deleted link into the trash, unless it has been restored here since. */
export async function insertTrashed(store: Store, entry: TrashEntry, item: LinkToInsert): Promise<void> {
  const ref = refOf(item.link);
  if ((await readStoredLink(store, ref))?.link.id === item.link.id) return;
  await putTrashEntry(store, { ...entry, ref, workspace: item.link.workspace });
  await insertInSlot(inTrash(store, entry.id), [item]);
}

/** If Redis fills up half way, the index is left without entries for links that were not stored. */
async function indexAndInsert(
  store: Store,
  items: LinkToInsert[],
  onStored: (count: number) => void,
): Promise<InsertOutcome[]> {
  const links = items.map(({ link }) => link);
  const inserts: Promise<InsertOutcome[]>[] = [];
  async function insert(slot: LinkToInsert[]): Promise<InsertOutcome[]> {
    const outcomes = await insertInSlot(store, slot);
    onStored(outcomes.filter((outcome) => outcome === 'claimed').length);
    return outcomes;
  }
  try {
    await addToIndex(store, ...links);
    return await bySlot(
      store.redis,
      items,
      ({ link }) => store.keys.link(refOf(link)),
      (slot) => (inserts[inserts.length] = insert(slot)),
    );
  } catch (error) {
    await Promise.allSettled(inserts);
    // What this cannot repair now is repaired by whoever meets it.
    await repairIndex(store, links.map(indexedFieldsOf)).catch(() => {});
    throw error;
  }
}

/**
 * Stores some hundred links at once. Only the exact code counts as taken, so `abc` and `ABC` can both come. A restore
 * passes `joined`, and the links' days are then added to the sums that lack them.
 */
export async function insertLinks(
  store: Store,
  items: LinkToInsert[],
  onStored: (count: number) => void,
  joined?: JoinedSums,
): Promise<InsertOutcome[]> {
  const outcomes = await indexAndInsert(store, items, onStored);
  const claimed = new Set(items.filter((_, index) => outcomes[index] === 'claimed'));
  const clicked = [...claimed].filter((item) => clicksOf(item) > 0);
  await Promise.all([
    // The index is written before and after, for the reasons in `claimCode`.
    addToIndex(store, ...[...claimed].map(({ link }) => link)),
    rankLinks(
      store,
      clicked.map((item) => [item.link, clicksOf(item)]),
    ),
    addUndated(
      store,
      clicked.map((item) => [
        sumsOf(item.link),
        Math.max(0, clicksOf(item) - addUp(item.statistics?.days ?? []).clicks),
      ]),
    ),
    keepExpiringCodes(
      store,
      [...claimed].map(({ link }) => link),
    ),
    repairIndex(
      store,
      items.filter((item) => !claimed.has(item)).map(({ link }) => indexedFieldsOf(link)),
    ),
  ]);
  const pasts = [...claimed].flatMap(({ link, statistics }) =>
    statistics && joined
      ? joined.lacking(link, statistics.days).then((sums) => ({ link, statistics, sums }))
      : [],
  );
  await addPasts(store, await Promise.all(pasts), systemClock());
  return outcomes;
}
