import { recordEdit } from '$lib/domain/links/history';
import type { OwnerView } from '$lib/domain/links/responses';
import { failure, success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { removeReports } from '../../storage/abuse/reports';
import { replaceLink } from '../../storage/links/links';
import { readClicks } from '../../storage/links/read-links';
import { requireAdmin } from '../access';
import { ownedLink } from '../links/manage';
import { toOwnerView } from '../links/views';
import type { Caller, Uses } from '../services';
import { noteActivity } from '../workspaces/activity';

type Needs = Uses<
  'config' | 'clock' | 'log' | 'store' | 'cache' | 'blocks' | 'domains' | 'nominate' | 'limit' | 'webhooks'
>;

const REPLACED = failure(
  'not_found',
  'That link is gone, and another now has its code. Nothing was changed.',
);

/**
 * Bans a link, which also closes its reports, or lifts its ban. With `linkId`, it spares a link that has taken
 * the code since the admin looked.
 */
export async function setBan(
  services: Needs,
  caller: Caller,
  code: string,
  banned: boolean,
  linkId?: string,
): Promise<Result<OwnerView>> {
  const { store, cache, clock, nominate } = services;
  const refusal = await requireAdmin(services, caller);
  if (refusal) return refusal;
  // A round is repeated only because an edit got through, and then builds on that one.
  for (;;) {
    const stored = await ownedLink(services, caller, code);
    if (!stored.ok) return stored;
    const before = stored.value.link;
    if (linkId !== undefined && linkId !== before.id) return REPLACED;
    const { link } = recordEdit(before, { ...before, banned }, clock());
    if (before.banned !== banned) {
      const outcome = await replaceLink(store, stored.value, link, null).finally(() =>
        cache.forget(refOf(link)),
      );
      if (outcome !== 'replaced') continue;
      if (link.listed) void nominate(refOf(link));
      await noteActivity(services, caller, link.workspace, banned ? 'link.banned' : 'link.unbanned', link);
      await services.webhooks.announce({ type: 'link.updated', link, before });
    }
    if (banned) await removeReports(store, { code: refOf(link), linkId: link.id });
    return success(toOwnerView(services, caller, link, await readClicks(store, refOf(link))));
  }
}
