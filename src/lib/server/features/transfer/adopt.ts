import { recordEdit } from '$lib/domain/links/history';
import { NO_STATS_TOKEN, type Link } from '$lib/domain/links/link';
import { adoptRequest } from '$lib/domain/links/requests';
import type { OwnerView } from '$lib/domain/links/responses';
import { success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { workspaceSum } from '$lib/domain/urls/sums';
import { validate } from '$lib/domain/validate';
import { replaceLink } from '../../storage/links/links';
import { readClicks } from '../../storage/links/read-links';
import { openLedger } from '../../storage/statistics/ledger';
import { readWholeLedgers } from '../../storage/statistics/statistics';
import { toWholeStored } from '../../storage/statistics/stored-ledger';
import { addPasts } from '../../storage/statistics/sums';
import { requireRight, withToken } from '../access';
import { onDomain } from '../origins';
import type { Caller, Uses } from '../services';
import { noteActivity } from '../workspaces/activity';
import { ownedLink } from '../links/manage';
import { toOwnerView } from '../links/views';

type Needs = Uses<
  | 'config'
  | 'clock'
  | 'log'
  | 'store'
  | 'cache'
  | 'blocks'
  | 'domains'
  | 'nominate'
  | 'limit'
  | 'adminKey'
  | 'clicks'
  | 'webhooks'
>;

/** Its tokens end, and its statistics become private unless it is listed. */
function adopted(link: Link, workspace: string): Link {
  const isPublic = link.statsTokenHash === null && (link.listed || link.workspace !== null);
  return { ...link, workspace, tokenHash: null, statsTokenHash: isPublic ? null : NO_STATS_TOKEN };
}

/** Makes a link a workspace's. One record names the owner, so it has exactly one at any time. Adopting twice does no harm. */
export async function adoptLink(
  services: Needs,
  caller: Caller,
  id: string,
  input: unknown,
): Promise<Result<OwnerView>> {
  const { store, cache, clock } = services;
  const request =
    (await requireRight(services, caller, 'edit', id)) ??
    (await services.limit(caller, 'api')) ??
    validate(adoptRequest, input);
  if (!request.ok) return request;
  const { code, domain, manage_token } = request.value;
  const owner = await withToken(services, onDomain(services, caller, domain), manage_token);

  // A round is repeated only because an edit got through, and then builds on that one.
  for (;;) {
    const stored = await ownedLink(services, owner, code);
    if (!stored.ok) return stored.field === 'token' ? { ...stored, field: 'manage_token' } : stored;
    const before = stored.value.link;
    const { link } = recordEdit(before, adopted(before, id), clock());
    if (before.workspace !== id) {
      // Read first: a click that comes in between is rather missed by the workspace than counted twice.
      await services.clicks.flush();
      const [past = openLedger()] = await readWholeLedgers(store, [refOf(link)]);
      const outcome = await replaceLink(store, stored.value, link, null).finally(() =>
        cache.forget(refOf(link)),
      );
      if (outcome !== 'replaced') continue;
      await addPasts(store, [{ link, statistics: toWholeStored(past), sums: [workspaceSum(id)] }], clock());
      await noteActivity(services, caller, before.workspace, 'link.moved', link);
      await noteActivity(services, caller, id, 'link.adopted', link);
      await services.webhooks.announce({ type: 'link.updated', link, before });
    }
    return success(toOwnerView(services, caller, link, await readClicks(store, refOf(link))));
  }
}
