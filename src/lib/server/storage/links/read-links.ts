import type { HistoryEntry } from '$lib/domain/links/history';
import type { Link } from '$lib/domain/links/link';
import { decodeHistoryEntry, decodeLink } from './link-record';
import type { Store } from '../store';

export async function readLinks({ redis, keys }: Store, codes: string[]): Promise<(Link | null)[]> {
  const records = await redis.getMany(codes.map(keys.link));
  return codes.map((code, index) => {
    const record = records[index];
    return record ? decodeLink(code, record) : null;
  });
}

/** A link with the record that it was read from, by which a change knows that nobody else came between. */
export interface StoredLink {
  link: Link;
  record: string;
}

export async function readStoredLink({ redis, keys }: Store, code: string): Promise<StoredLink | null> {
  const record = await redis.command<string | null>('GET', keys.link(code));
  return record === null ? null : { link: decodeLink(code, record), record };
}

/** Newest first. */
export async function readHistory({ redis, keys }: Store, code: string): Promise<HistoryEntry[]> {
  const entries = await redis.command<string[]>('LRANGE', keys.part('history', code), '0', '-1');
  return entries.map(decodeHistoryEntry);
}

export async function haveTombstones({ redis, keys }: Store, codes: string[]): Promise<boolean[]> {
  return (await redis.getMany(codes.map(keys.tombstone))).map((tombstone) => tombstone !== null);
}

export async function readClicks({ redis, keys }: Store, code: string): Promise<number> {
  return Number(await redis.command<string | null>('HGET', keys.part('statistics', code), 'c'));
}
