import { refOf } from '$lib/domain/urls/ref';
import { indexedFieldsOf } from './lists/index-entries';
import { rankLinks } from './lists/ranking';
import { keepExpiringCodes } from './lists/retired';
import { spellingOf } from './look-up';
import useClickSource from './use-click.lua?raw';
import { foldCode } from '$lib/domain/urls/code';
import type { HistoryEntry } from '$lib/domain/links/history';
import { LIMITS } from '$lib/domain/limits';
import { keepsItsCode, purgeAt, type Link } from '$lib/domain/links/link';
import { addToIndex, repairIndex } from './lists/link-index';
import { encodeHistoryEntry, encodeLink } from './link-record';
import { readClicks, type StoredLink } from './read-links';
import { script } from '../redis/redis';
import claimCodeSource from './claim-code.lua?raw';
import removeLinkSource from './remove-link.lua?raw';
import replaceLinkSource from './replace-link.lua?raw';
import type { Store } from '../store';
import { ownKeys } from '../keys';

const CLAIM_CODE = script(claimCodeSource);
const REPLACE_LINK = script(replaceLinkSource);
const REMOVE_LINK = script(removeLinkSource);
const USE_CLICK = script(useClickSource);

/**
 * Builds a script's arguments for a link's expiry. Redis runs no script when a key expires, so a tombstone is
 * written in advance.
 */
export function lifetimeArguments(link: Link): string[] {
  return [String(purgeAt(link) ?? ''), keepsItsCode(link) && purgeAt(link) !== null ? 'tombstone' : ''];
}

export interface Claim {
  /** For a chosen alias: it is found in any case. */
  anyCase?: boolean;
  /** Only the exact code counts as taken. */
  keepsBoth?: boolean;
}

/** Stores a link and returns true, unless its code is taken: as it is, in lower case, or by a chosen alias in any. */
export async function claimCode(
  store: Store,
  link: Link,
  { anyCase = false, keepsBoth }: Claim = {},
): Promise<boolean> {
  const { redis, keys } = store;
  const [ref, folded] = [refOf(link), foldCode(refOf(link))];
  const scriptKeys = [keys.link(ref), keys.spelling(ref), keys.reservation(ref), keys.tombstone(ref)];
  if (!keepsBoth) scriptKeys.push(keys.link(folded), keys.tombstone(folded), keys.spelling(ref));
  // Indexed first, so that a crash leaves an entry without a link, and never a link that no list shows.
  await addToIndex(store, link);
  const outcome = await redis.run<string>(CLAIM_CODE, scriptKeys, [
    encodeLink(link),
    ...lifetimeArguments(link),
    spellingOf(link, anyCase),
    keepsBoth ? 'any' : (link.workspace ?? ''),
  ]);
  // And again, in case a reader removed the entry as an orphan in between.
  if (outcome === 'claimed') await Promise.all([addToIndex(store, link), keepExpiringCodes(store, [link])]);
  else await repairIndex(store, [indexedFieldsOf(link)]);
  return outcome === 'claimed';
}

/** Stores an edit, unless the link has changed since it was read. */
export async function replaceLink(
  store: Store,
  before: StoredLink,
  link: Link,
  entry: HistoryEntry | null,
): Promise<'replaced' | 'stale' | 'history_full'> {
  const { redis, keys } = store;
  const ref = refOf(link);
  const changesLists = JSON.stringify(indexedFieldsOf(link)) !== JSON.stringify(indexedFieldsOf(before.link));
  const changesEnd = link.expiresAt !== before.link.expiresAt || purgeAt(link) !== purgeAt(before.link);
  if (changesLists || changesEnd) await addToIndex(store, link);
  const outcome = await redis.run<'replaced' | 'stale' | 'history_full'>(
    REPLACE_LINK,
    [keys.link(ref), keys.tombstone(ref), keys.part('history', ref), keys.spelling(ref), ...keys.parts(ref)],
    [
      before.record,
      encodeLink(link),
      ...lifetimeArguments(link),
      entry === null ? '' : encodeHistoryEntry(entry),
      String(LIMITS.historyEntries),
      keys.changes,
      ref,
      link.code,
    ],
  );
  if (changesLists) await repairIndex(store, [indexedFieldsOf(outcome === 'replaced' ? before.link : link)]);
  if (outcome !== 'replaced') return outcome;
  await keepExpiringCodes(store, [link]);
  if (link.workspace !== before.link.workspace)
    await rankLinks(store, [[link, await readClicks(store, ref)]]);
  return outcome;
}

/**
 * Removes a link with all its parts and gives its clicks, or null if it has changed since it was read. With a
 * `trashId`, its keys are kept under that id.
 */
export async function removeLink(
  store: Store,
  { link, record }: StoredLink,
  trashId?: string,
): Promise<number | null> {
  const { redis, keys } = store;
  const ref = refOf(link);
  // The ranking tells afterwards whether it had visitors, and may be behind.
  const clicks = await readClicks(store, ref);
  if (clicks > 0) await rankLinks(store, [[link, clicks]]);
  const own = ownKeys(keys, ref);
  const outcome = await redis.run<string>(
    REMOVE_LINK,
    [
      keys.tombstone(ref),
      keys.spelling(ref),
      keys.reservation(ref),
      ...own,
      ...(trashId ? ownKeys(keys.inTrash(trashId), ref) : []),
    ],
    [
      record,
      keepsItsCode(link) ? 'tombstone' : '',
      keys.changes,
      ref,
      link.code,
      link.workspace ?? '',
      String(own.length),
    ],
  );
  if (outcome === 'removed') await repairIndex(store, [indexedFieldsOf(link)]);
  return outcome === 'removed' ? clicks : null;
}

/** Takes one of a link's limited clicks, at once and past the buffer. */
export function useClick(
  { redis, keys }: Store,
  link: Link,
): Promise<'used' | 'used_last' | 'used_up' | 'gone'> {
  const linkKeys = (['record', 'statistics'] as const).map(keys.of(refOf(link)));
  return redis.run(USE_CLICK, linkKeys, [link.id, String(link.maxClicks)]);
}
