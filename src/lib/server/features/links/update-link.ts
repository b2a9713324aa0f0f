import { LIMITS } from '$lib/domain/limits';
import { recordEdit } from '$lib/domain/links/history';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { replaceLink } from '../../storage/links/links';
import { ownedLink } from '../access/link-roles';
import { retryWhileStale } from '../retry';
import type { Caller, Services } from '../services';
import { requireEditRoom } from './link-room';

export const HISTORY_FULL = failure(
  'history_full',
  `This link has changed where it leads ${LIMITS.historyEntries} times, which is all that its history holds. Make a new link.`,
  'url',
);

/**
 * Stores the link that `change` makes of the present one, or nothing if it answers with that same one. Whatever
 * else it answers is passed on. Each round checks the caller's right again, since the link may have changed hands.
 */
export function updateLink<Change extends { link: Link }>(
  services: Services,
  caller: Caller,
  code: string,
  change: (before: Link) => Promise<Result<Change>> | Result<Change>,
): Promise<Result<Change & { before: Link }>> {
  const { store, cache, clock } = services;
  return retryWhileStale(async () => {
    const stored = await ownedLink(services, caller, code);
    if (!stored.ok) return stored;
    const before = stored.value.link;
    const changed = await change(before);
    if (!changed.ok) return changed;
    if (changed.value.link === before) return success({ ...changed.value, before });

    const { link, entry } = recordEdit(before, changed.value.link, clock());
    const noRoom = await requireEditRoom(services, caller, before, link, entry);
    if (noRoom) return noRoom;
    const outcome = await replaceLink(store, stored.value, link, entry).finally(() =>
      cache.forget(refOf(link)),
    );
    if (outcome === 'history_full') return HISTORY_FULL;
    if (outcome !== 'replaced') return 'stale';
    if (before.listed || link.listed) void services.queueForTrending(refOf(link));
    return success({ ...changed.value, link, before });
  });
}
