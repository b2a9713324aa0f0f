import type { DeletedLink } from '$lib/domain/links/responses';
import { success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { sumsOf } from '$lib/domain/urls/sums';
import { managing } from '../../operations/managing';
import { removeLink } from '../../storage/links/links';
import { addUndated, readUndated } from '../../storage/statistics/undated';
import { ownedLink } from '../access/link-roles';
import { staleRefusal, type Expected } from '../links/versions';
import { operation } from '../operation';
import { retryWhileStale } from '../retry';
import type { Caller, Services } from '../services';
import { noteActivity } from '../workspaces/activity';

/** Deletes a link. The operation that calls this has counted the call and flushed the clicks. */
export function dropLink(
  services: Services,
  caller: Caller,
  code: string,
  expected: Expected = {},
): Promise<Result<DeletedLink>> {
  return retryWhileStale(async () => {
    const stored = await ownedLink(services, caller, code);
    if (!stored.ok) return stored;
    const { link } = stored.value;
    const refusal = staleRefusal(link, expected);
    if (refusal) return refusal;
    const [undated = 0] = await readUndated(services.store, [link]);
    const clicks = await removeLink(services.store, stored.value).finally(() =>
      services.cache.forget(refOf(link)),
    );
    if (clicks === null) return 'stale';
    await addUndated(services.store, [[sumsOf(link), -undated]]);
    if (link.listed) await services.queueForTrending(refOf(link));
    await noteActivity(services, caller, link.workspace, 'link.deleted', link);
    await services.webhooks.announce({ type: 'link.deleted', link, clicks });
    return success({ code: link.code });
  });
}

export const deleteLink = operation(
  managing.routes.deleteLink,
  async (services, caller, { code }, expected: Expected = {}) => {
    // The deletion records whether the link had visitors, so their clicks must be in Redis.
    await services.clicks.flush();
    return dropLink(services, caller, code, expected);
  },
);
