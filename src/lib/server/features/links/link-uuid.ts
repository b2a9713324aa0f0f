// A name in the form of a UUID, for clients that need one. It is worked out from the link, so nothing stores it.
import { hash } from 'node:crypto';
import type { Link } from '$lib/domain/links/link';
import { NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { refsCreatedAt } from '../../storage/links/lists/walk-links';
import { readLinks } from '../../storage/links/read-links';
import type { Caller, Uses } from '../services';

const SHAPE = /^([\da-f]{8})-([\da-f]{4})-4([\da-f]{3})-8([\da-f]{3})-[\da-f]{12}$/;

const digits = (text: string, length: number): string => hash('sha256', text).slice(0, length);

/** The time leads to its place in the index, and the name's hash tells it from others of that millisecond. */
export function uuidFrom(time: number, name: string, identity: string): string {
  const hex = time.toString(16).padStart(12, '0') + digits(name, 6) + digits(identity, 12);
  return hex.replace(/^(.{8})(.{4})(.{3})(.{3})/, '$1-$2-4$3-8$4-');
}

export function uuidOf(link: Link): string {
  return uuidFrom(link.createdAt, refOf(link), link.id);
}

/** The link's code, and the caller on its domain. That gives no right to it. A miss is counted as a call. */
export async function locateUuid(
  services: Uses<'store' | 'limit'>,
  caller: Caller,
  typed: string,
): Promise<Result<{ caller: Caller; code: string }>> {
  const uuid = typed.toLowerCase();
  const [, ...parts] = SHAPE.exec(uuid) ?? [];
  const hex = parts.join('');
  for await (const refs of hex ? refsCreatedAt(services.store, parseInt(hex.slice(0, 12), 16)) : []) {
    const named = refs.filter((ref) => digits(ref, 6) === hex.slice(12));
    const links = named.length > 0 ? await readLinks(services.store, named) : [];
    const link = links.find((each) => each !== null && uuidOf(each) === uuid);
    if (link) return success({ caller: { ...caller, ownDomain: link.ownDomain }, code: link.code });
  }
  return (
    (await services.limit(caller, 'api')) ?? { ...NO_SUCH_LINK, message: 'There is no link with this id.' }
  );
}
