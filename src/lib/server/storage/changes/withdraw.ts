import { refOf } from '$lib/domain/urls/ref';
import { encodeHistoryEntry, encodeLink } from '../links/link-record';
import { readHistory, type StoredLink } from '../links/read-links';
import { script } from '../redis/redis';
import type { Store } from '../store';
import withdrawSource from './withdraw.lua?raw';

const WITHDRAW = script(withdrawSource);

/** Marks the history entries that were replaced at this time. */
export async function withdrawEntries(
  store: Store,
  { link, record }: StoredLink,
  replacedAt: number,
): Promise<'withdrawn' | 'unchanged' | 'missing' | 'stale'> {
  const { redis, keys } = store;
  const ref = refOf(link);
  const history = await readHistory(store, ref);
  const changes = history.flatMap((entry, index) =>
    entry.replacedAt === replacedAt && !entry.withdrawn
      ? [String(index - history.length), encodeHistoryEntry({ ...entry, withdrawn: true })]
      : [],
  );
  if (changes.length === 0)
    return history.some((entry) => entry.replacedAt === replacedAt) ? 'unchanged' : 'missing';
  return redis.run(
    WITHDRAW,
    [keys.link(ref), keys.part('history', ref)],
    [record, encodeLink({ ...link, hasWithdrawn: true }), keys.changes, ref, ...changes],
  );
}
