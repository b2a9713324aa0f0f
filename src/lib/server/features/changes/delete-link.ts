import type { Link } from '$lib/domain/links/link';
import type { DeletedLink } from '$lib/domain/links/responses';
import { success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { sumsOf } from '$lib/domain/urls/sums';
import { managing } from '../../operations/managing';
import { trashLink } from '../../storage/changes/trash';
import { removeLink } from '../../storage/links/links';
import { addUndated, readUndated } from '../../storage/statistics/undated';
import { requireRoom } from '../access/budget';
import { ownedLink } from '../access/link-roles';
import { may } from '../access/permissions';
import { staleRefusal, type Expected } from '../links/versions';
import { operation } from '../operation';
import { retryWhileStale } from '../retry';
import type { Caller, Services, Uses } from '../services';
import { nameOf, noteActivity } from '../workspaces/activity';

/** About what Redis needs for an entry of the trash. The link itself was paid for when it was stored. */
const ENTRY_BYTES = 1000;

/** For how many days this caller's delete of a link can be undone. Zero means that it is final. */
export function trashDaysFor(
  { config }: Uses<'config'>,
  caller: Caller,
  { workspace }: Pick<Link, 'workspace'>,
): number {
  return may(caller, 'edit', workspace) ? config.TRASH_DAYS : 0;
}

/** A delete is never refused for want of room. It is final then, and this says why. */
async function noRoomNotice(services: Services, caller: Caller): Promise<string | undefined> {
  if (await services.store.isNearlyFull())
    return 'This server is nearly full, so the delete cannot be undone.';
  if (await requireRoom(services, caller, ENTRY_BYTES))
    return 'Your address has stored all that it may in this hour, so the delete cannot be undone.';
}

/** Deletes a link, into the trash if it can. The operation that calls this has counted the call and flushed the clicks. */
export function dropLink(
  services: Services,
  caller: Caller,
  code: string,
  expected: Expected = {},
  permanent = false,
): Promise<Result<DeletedLink>> {
  return retryWhileStale(async () => {
    const stored = await ownedLink(services, caller, code);
    if (!stored.ok) return stored;
    const { link } = stored.value;
    const refusal = staleRefusal(link, expected);
    if (refusal) return refusal;
    const [undated = 0] = await readUndated(services.store, [link]);
    const wantsTrash = !permanent && trashDaysFor(services, caller, link) > 0;
    const notice = wantsTrash ? await noRoomNotice(services, caller) : undefined;
    const removal: Promise<{ clicks: number | null; trashId?: string }> =
      wantsTrash && !notice
        ? trashLink(services.store, stored.value, services.clock(), nameOf(caller, link.workspace))
        : removeLink(services.store, stored.value).then((clicks) => ({ clicks }));
    const { clicks, trashId } = await removal.finally(() => services.cache.forget(refOf(link)));
    if (clicks === null) return 'stale';
    await addUndated(services.store, [[sumsOf(link), -undated]]);
    if (link.listed) await services.queueForTrending(refOf(link));
    await noteActivity(services, caller, link.workspace, 'link.deleted', link);
    await services.webhooks.announce({ type: 'link.deleted', link, clicks });
    return success({ code: link.code, ...(trashId && { trashId }), ...(notice && { notice }) });
  });
}

export const deleteLink = operation(
  managing.routes.deleteLink,
  async (services, caller, { code, input }, expected: Expected = {}) => {
    // The deletion records whether the link had visitors, so their clicks must be in Redis.
    await services.clicks.flush();
    return dropLink(services, caller, code, expected, input.permanent === 'true');
  },
);
