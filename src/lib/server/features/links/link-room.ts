import type { Link } from '$lib/domain/links/link';
import type { Failure } from '$lib/domain/result';
import { indexedFieldsOf, membersOf } from '../../storage/links/lists/index-entries';
import { encodeLink } from '../../storage/links/link-record';
import { lookAlikeMembers } from '../../storage/links/lists/look-alikes';
import { nestedMembers } from '../../storage/links/lists/nested';
import { bytesOf, requireRoom } from '../access/budget';
import { isStranger } from '../access/permissions';
import type { Caller, Services, Uses } from '../services';

/** What Redis needs for a link: its record, its place in each list, and what notes its making and its end. */
function linkBytes({ store: { keys } }: Uses<'store'>, link: Link): number {
  const fields = indexedFieldsOf(link);
  const members = [...membersOf(keys, fields), ...lookAlikeMembers(keys, link), ...nestedMembers(keys, link)];
  const notes = [fields, link.code, link.code, link.code];
  return bytesOf([link.code, link.code, encodeLink(link)], ...members.map(([, member]) => member), ...notes);
}

/** Refuses a stranger who has no room left for these new links. */
export async function requireLinkRoom(
  services: Services,
  caller: Caller,
  links: Link[],
): Promise<Failure | null> {
  if (!isStranger(caller)) return null;
  // The bytes are only worked out where a budget counts them.
  const counted = services.config.RATE_LIMITS === null ? [] : links;
  return requireRoom(
    services,
    caller,
    counted.reduce((sum, link) => sum + linkBytes(services, link), 0),
  );
}

/** The same for an edit, which keeps what it adds, its history entry and a line of activity. */
export function requireEditRoom(
  services: Services,
  caller: Caller,
  before: Link,
  after: Link,
  entry: unknown,
): Promise<Failure | null> {
  const growth = Math.max(0, linkBytes(services, after) - linkBytes(services, before));
  return requireRoom(services, caller, growth + bytesOf(entry, after.code));
}
