import { recordEdit } from '$lib/domain/links/history';
import { failure, success, type Result } from '$lib/domain/result';
import type { OwnerView } from '$lib/domain/links/responses';
import { readClicks } from '../../storage/visits/add-clicks';
import { replaceLink } from '../../storage/links/links';
import { removeReports } from '../../storage/abuse/reports';
import { requireAdmin } from '../access';
import { ownedLink } from '../links/manage';
import { toOwnerView } from '../links/views';
import type { Caller, Services } from '../services';

const REPLACED = failure(
  'not_found',
  'That link is gone, and another now has its code. Nothing was changed.',
);

/**
 * Bans a link, which also closes its reports, or lifts its ban. With `linkId`, it spares a link that has taken
 * the code since the admin looked.
 */
export async function setBan(
  services: Services,
  caller: Caller,
  code: string,
  banned: boolean,
  linkId?: string,
): Promise<Result<OwnerView>> {
  const { store, cache, clock, ranking } = services;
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
        cache.forget(link.code),
      );
      if (outcome !== 'replaced') continue;
      if (link.listed) void ranking.nominate(link.code);
    }
    if (banned) await removeReports(store, { code: link.code, linkId: link.id });
    return success(toOwnerView(services, caller, link, await readClicks(store, link.code)));
  }
}
