import type { Domain } from '$lib/domain/domains/domain';
import { LIMITS } from '$lib/domain/limits';
import { PUT_ENTRY, REMOVE_ENTRY } from '../mirror';
import { pairs } from '../redis/redis';
import type { Store } from '../store';

/** A domain with the record that it was read from, which is '' if there was none. */
export interface StoredDomain {
  domain: Domain | null;
  record: string;
}

/** Reads all stored domains, including the main one's settings if it has any. */
export async function allDomains({ redis, keys }: Store): Promise<Domain[]> {
  return pairs(await redis.command<string[]>('HGETALL', keys.domains))
    .map(([, record]) => JSON.parse(record) as Domain)
    .sort((one, other) => (one.host < other.host ? -1 : 1));
}

export async function readDomain({ redis, keys }: Store, host: string): Promise<StoredDomain> {
  const record = (await redis.command<string | null>('HGET', keys.domains, host)) ?? '';
  return { domain: record === '' ? null : (JSON.parse(record) as Domain), record };
}

/** Stores a domain and tells every process, unless its record is no longer `before`. */
export function putDomain(
  { redis, keys }: Store,
  domain: Domain,
  before = '',
): Promise<'stored' | 'full' | 'stale'> {
  // One more, for the main one.
  const args = [domain.host, JSON.stringify(domain), String(LIMITS.domains + 1), keys.domainChanges, before];
  return redis.run(PUT_ENTRY, [keys.domains], args);
}

export async function removeDomain({ redis, keys }: Store, host: string): Promise<void> {
  await redis.run(REMOVE_ENTRY, [keys.domains], [host, keys.domainChanges]);
  await redis.command('DEL', keys.logo(host));
}

export function countDomainLinks({ redis, keys }: Store, host: string): Promise<number> {
  return redis.command('ZCARD', keys.domainIndex(host));
}

export async function countMainLinks(store: Store): Promise<number> {
  const hosts = await store.redis.command<string[]>('HKEYS', store.keys.domains);
  const elsewhere = await Promise.all(hosts.map((host) => countDomainLinks(store, host)));
  return elsewhere.reduce(
    (rest, links) => rest - links,
    await store.redis.command<number>('ZCARD', store.keys.index),
  );
}
