// What links could be mistaken for. It follows the links as the index does, and most links have no entry.
import { foldCode } from '$lib/domain/urls/code';
import { lookAlikesOf } from '../../../platform/look-alikes';
import { parseRef, refOf, type LinkName } from '$lib/domain/urls/ref';
import type { Keys } from '../../keys';
import { under } from '../../redis/redis';
import type { Store } from '../../store';
import type { ListMember } from './index-entries';

/**
 * Builds a link's members in the list of look-alikes. A line break separates the two parts of each, since no ref
 * contains one.
 */
export function lookAlikeMembers(keys: Keys, name: LinkName): ListMember[] {
  return lookAlikesOf(name.code).map((code) => [
    keys.lookAlikes,
    `${foldCode(refOf({ ...name, code }))}\n${refOf(name)}`,
  ]);
}

/** The code of a link that could be mistaken for this one, if there is such a link. */
export async function readLookAlike({ redis, keys }: Store, name: LinkName): Promise<string | undefined> {
  const folded = foldCode(refOf(name));
  const range = [...under(folded), 'BYLEX', 'LIMIT', '0', '1'];
  const [member] = await redis.command<string[]>('ZRANGE', keys.lookAlikes, ...range);
  return member && parseRef(member.slice(folded.length + 1)).code;
}
