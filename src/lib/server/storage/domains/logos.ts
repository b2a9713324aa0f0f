import type { Domain } from '$lib/domain/domains/domain';
import { script } from '../redis/redis';
import type { Store } from '../store';
import putLogoSource from './put-logo.lua?raw';

const PUT_LOGO = script(putLogoSource);

/** `host` is that of a domain with its own links, or MAIN. */
export async function readLogo({ redis, keys }: Store, host: string): Promise<Buffer | null> {
  const encoded = await redis.command<string | null>('GET', keys.logo(host));
  return encoded === null ? null : Buffer.from(encoded, 'base64');
}

/** Stores a domain with the bytes of its logo, or with null without any, unless its record is no longer `before`. */
export function putDomainWithLogo(
  { redis, keys }: Store,
  domain: Domain,
  bytes: Buffer | null,
  before: string,
): Promise<'stored' | 'stale'> {
  const args = [
    domain.host,
    JSON.stringify(domain),
    before,
    bytes?.toString('base64') ?? '',
    keys.domainChanges,
  ];
  return redis.run(PUT_LOGO, [keys.domains, keys.logo(domain.host)], args);
}
