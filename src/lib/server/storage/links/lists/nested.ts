// The links whose code has a slash, in the order of their codes, so that those under a prefix can be found.
import type { Link } from '$lib/domain/links/link';
import { foldCode } from '$lib/domain/urls/code';
import { parseRef, refOf, type LinkName } from '$lib/domain/urls/ref';
import type { Keys } from '../../keys';
import type { Store } from '../../store';
import { readLinks } from '../read-links';
import { changeMembers, refsIn, type ListMember } from './index-entries';

/** The member that says that the list has been filled from the index. No ref starts with a line break. */
const FILLED = '\n';

/** A member is the ref without case, a line break, and the ref as it is spelt if that differs. */
export function nestedMembers(keys: Keys, name: LinkName): ListMember[] {
  if (!name.code.includes('/')) return [];
  const [ref, folded] = [refOf(name), foldCode(refOf(name))];
  return [[keys.nested, `${folded}\n${ref === folded ? '' : ref}`]];
}

/** The links under this code in any case, or null if there are more than `most`. */
export async function linksUnder(store: Store, name: LinkName, most: number): Promise<Link[] | null> {
  const prefix = foldCode(refOf(name));
  // The digit 0 follows the slash in ASCII.
  const range = [`[${prefix}/`, `(${prefix}0`, 'BYLEX', 'LIMIT', '0', String(most + 1)];
  const members = await store.redis.command<string[]>('ZRANGE', store.keys.nested, ...range);
  if (members.length > most) return null;
  const refs = members.map((member) => member.split('\n')).map(([folded = '', ref]) => ref || folded);
  return refs.length === 0 ? [] : (await readLinks(store, refs)).filter((link) => link !== null);
}

/** Adds the links that a release without this list stored. It does that once, and is safe to run again. */
export async function fillNested(store: Store, stopped: AbortSignal): Promise<void> {
  const { redis, keys } = store;
  if ((await redis.command<string | null>('ZSCORE', keys.nested, FILLED)) !== null) return;
  for await (const refs of refsIn(store, keys.index)) {
    if (stopped.aborted) return;
    await changeMembers(
      store,
      'ZADD',
      refs.flatMap((ref) => nestedMembers(keys, parseRef(ref))),
    );
  }
  await redis.command('ZADD', keys.nested, '0', FILLED);
}
