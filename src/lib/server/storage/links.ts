import { foldCode } from '$lib/domain/code';
import { purgeAt, type Link } from '$lib/domain/link';
import { decodeLink, encodeLink } from './link-record';
import { script } from './redis';
import claimCodeSource from './scripts/claim-code.lua?raw';
import type { Store } from './store';

const CLAIM_CODE = script(claimCodeSource);

export async function readLinks({ redis, keys }: Store, codes: string[]): Promise<(Link | null)[]> {
  const records = await redis.getMany(codes.map(keys.link));
  return codes.map((code, index) => {
    const record = records[index];
    return record ? decodeLink(code, record) : null;
  });
}

/** Stores a link and returns true, unless its code or the code's lower-case form is taken. */
export async function claimCode({ redis, keys }: Store, link: Link): Promise<boolean> {
  const rivals = [keys.link(link.code), keys.link(foldCode(link.code))];
  const outcome = await redis.run<string>(CLAIM_CODE, rivals, [
    encodeLink(link),
    String(purgeAt(link) ?? ''),
  ]);
  return outcome === 'claimed';
}
