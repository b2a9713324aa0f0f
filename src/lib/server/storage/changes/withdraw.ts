import { allDestinations } from '$lib/domain/rules/types';
import { refOf } from '$lib/domain/urls/ref';
import { encodeHistoryEntry, encodeLink } from '../links/link-record';
import { readHistory, type StoredLink } from '../links/read-links';
import { script } from '../redis/redis';
import type { Store } from '../store';
import withdrawSource from './withdraw.lua?raw';

const WITHDRAW = script(withdrawSource);

/** Marks the history entries that were replaced at this time, and every other that would show what they hid. */
export async function withdrawEntries(
  store: Store,
  { link, record }: StoredLink,
  replacedAt: number,
): Promise<'withdrawn' | 'unchanged' | 'missing' | 'stale'> {
  const { redis, keys } = store;
  const ref = refOf(link);
  const history = await readHistory(store, ref);
  const named = history.filter((entry) => entry.replacedAt === replacedAt);
  // What the link still leads to is no secret.
  const present = allDestinations(link);
  const hidden = named.flatMap(allDestinations).filter((url) => !present.includes(url));
  const changes = history.flatMap((entry, index) =>
    (named.includes(entry) || allDestinations(entry).some((url) => hidden.includes(url))) && !entry.withdrawn
      ? [String(index - history.length), encodeHistoryEntry({ ...entry, withdrawn: true })]
      : [],
  );
  if (changes.length === 0) return named.length > 0 ? 'unchanged' : 'missing';
  return redis.run(
    WITHDRAW,
    [keys.link(ref), keys.part('history', ref)],
    [record, encodeLink({ ...link, hasWithdrawn: true }), keys.changes, ref, ...changes],
  );
}
