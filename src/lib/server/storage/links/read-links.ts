import type { HistoryEntry } from '$lib/domain/links/history';
import type { Link } from '$lib/domain/links/link';
import { parseRef } from '$lib/domain/urls/ref';
import { decodeHistoryEntry, decodeLink } from './link-record';
import type { Store } from '../store';

export async function readLinks({ redis, keys }: Store, refs: string[]): Promise<(Link | null)[]> {
  const records = await redis.getMany(refs.map(keys.link));
  return refs.map((ref, index) => {
    const record = records[index];
    return record ? decodeLink(parseRef(ref), record) : null;
  });
}

/** A link with the record that it was read from, by which a change knows that nobody else came between. */
export interface StoredLink {
  link: Link;
  record: string;
}

export async function readStoredLink({ redis, keys }: Store, ref: string): Promise<StoredLink | null> {
  const record = await redis.command<string | null>('GET', keys.link(ref));
  return record === null ? null : { link: decodeLink(parseRef(ref), record), record };
}

/** Newest first. */
export async function readHistory({ redis, keys }: Store, ref: string): Promise<HistoryEntry[]> {
  const entries = await redis.command<string[]>('LRANGE', keys.part('history', ref), '0', '-1');
  return entries.map(decodeHistoryEntry);
}

export function countHistory({ redis, keys }: Store, ref: string): Promise<number> {
  return redis.command('LLEN', keys.part('history', ref));
}

export async function haveTombstones({ redis, keys }: Store, refs: string[]): Promise<boolean[]> {
  return (await redis.getMany(refs.map(keys.tombstone))).map((tombstone) => tombstone !== null);
}

export async function readClicks({ redis, keys }: Store, ref: string): Promise<number> {
  return Number(await redis.command<string | null>('HGET', keys.part('statistics', ref), 'c'));
}
