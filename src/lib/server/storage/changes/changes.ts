// A change of many links is stored whole before its first link is edited, so that it can be finished or undone.
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { DAY_MS, HOUR_MS } from '$lib/domain/time';
import { pairs, scanHash } from '../redis/redis';
import type { Store } from '../store';

const KEPT_MS = LIMITS.changeDays * DAY_MS;
const EDITS_AT_ONCE = 200;

export interface Change {
  id: string;
  at: number;
  by: string;
  description: string;
  changed: number;
  /** Of its edits. */
  bytes: number;
  finishedAt: number | null;
  undoneAt: number | null;
}

/** What a change does to one link. */
export interface Edit {
  ref: string;
  linkId: string;
  /** The fields that differ. */
  before: Partial<Link>;
  after: Partial<Link>;
  /** A hash of all that an edit can set, as the change leaves it. */
  fingerprint: string;
}

export async function putChange(
  { redis, keys }: Store,
  workspace: string | null,
  change: Change,
): Promise<void> {
  await redis.command('HSET', keys.changeList(workspace), change.id, JSON.stringify(change));
  await redis.command('PEXPIRE', keys.changeList(workspace), String(KEPT_MS));
}

/** Newest first. It removes those that are too old, too many or too large. */
export async function readChanges(
  { redis, keys }: Store,
  workspace: string | null,
  now: number,
): Promise<Change[]> {
  const all = pairs(await redis.command<string[]>('HGETALL', keys.changeList(workspace)))
    .map(([, json]) => JSON.parse(json) as Change)
    .sort((one, other) => other.at - one.at);
  const kept: Change[] = [];
  let bytes = 0;
  for (const change of all) {
    bytes += change.bytes;
    if (change.at > now - KEPT_MS && kept.length < LIMITS.changes && bytes <= LIMITS.allChangesBytes)
      kept.push(change);
    else {
      await redis.command('DEL', keys.changeEdits(change.id));
      await redis.command('HDEL', keys.changeList(workspace), change.id);
    }
  }
  return kept;
}

export async function addChange(
  store: Store,
  workspace: string | null,
  change: Change,
  edits: Edit[],
): Promise<void> {
  const key = store.keys.changeEdits(change.id);
  for (let first = 0; first < edits.length; first += EDITS_AT_ONCE) {
    const fields = edits
      .slice(first, first + EDITS_AT_ONCE)
      .flatMap((edit) => [edit.ref, JSON.stringify(edit)]);
    // Edits that a crash leaves without their change go soon.
    await Promise.all([
      store.redis.command('HSET', key, ...fields),
      store.redis.command('PEXPIRE', key, String(HOUR_MS)),
    ]);
  }
  await store.redis.command('PEXPIRE', key, String(KEPT_MS));
  await putChange(store, workspace, change);
  await readChanges(store, workspace, change.at);
}

export async function readEdits({ redis, keys }: Store, id: string): Promise<Edit[]> {
  const edits = new Map<string, Edit>();
  for await (const page of scanHash(redis, keys.changeEdits(id)))
    for (const [ref, json] of page) edits.set(ref, JSON.parse(json) as Edit);
  return [...edits.values()];
}

export async function removeEdit({ redis, keys }: Store, id: string, ref: string): Promise<void> {
  await redis.command('HDEL', keys.changeEdits(id), ref);
}
