import { NO_STATS_TOKEN, type Link } from '$lib/domain/links/link';
import { failure, success, type Failure } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { workspaces } from '../../operations/workspaces';
import { readClicks } from '../../storage/links/read-links';
import { openAggregate } from '../../storage/statistics/aggregate';
import { readWholeAggregates } from '../../storage/statistics/statistics';
import { moveBetweenSums } from '../../storage/statistics/sums';
import { withToken } from '../access/credentials';
import { may, mayUseDomain } from '../access/permissions';
import { updateLink } from '../links/update-link';
import { toOwnerView } from '../links/views';
import { operation } from '../operation';
import { onDomain } from '../origins';
import type { Caller, Services } from '../services';
import { noteActivity } from '../workspaces/activity';

/** Its tokens end, and its statistics become private unless it is listed. */
function adopted(link: Link, workspace: string): Link {
  const isPublic = link.statsTokenHash === null && (link.listed || link.workspace !== null);
  return { ...link, workspace, tokenHash: null, statsTokenHash: isPublic ? null : NO_STATS_TOKEN };
}

const NOT_OWNER = failure(
  'forbidden',
  'Only an owner takes a link out of its workspace. Send an owner’s key of the workspace that has it now.',
  'manage_token',
);

/** A move must give nobody more than they had: not a link to an editor, and not a domain to a workspace. */
function moveRefusal({ domains }: Services, mover: Caller, { workspace, ownDomain }: Link): Failure | null {
  if (workspace === null) return null;
  if (!may(mover, 'manage', workspace)) return NOT_OWNER;
  const domain = domains.settings(ownDomain);
  if (domain && mayUseDomain(mover, domain)) return null;
  const message = `This workspace may not have links on ${ownDomain ?? 'the main domain'}. Ask the admin to allow it.`;
  return failure('forbidden', message, 'domain');
}

/** Makes a link a workspace's. One record names the owner, so it has exactly one at any time. Adopting twice does no harm. */
export const adoptLink = operation(workspaces.routes.adoptLink, async (services, caller, { id, input }) => {
  const { store, clock } = services;
  const owner = await withToken(services, onDomain(services, caller, input.domain), input.manage_token);
  const updated = await updateLink(services, owner, input.code, async (before) => {
    if (before.workspace === id) return success({ link: before, past: openAggregate() });
    const refusal = moveRefusal(services, owner, before);
    if (refusal) return refusal;
    // These are read first: a click that comes in between is rather missed by the workspace than counted twice.
    await services.clicks.flush();
    const [past = openAggregate()] = await readWholeAggregates(store, [refOf(before)]);
    return success({ link: adopted(before, id), past });
  });
  if (!updated.ok) return updated.field === 'token' ? { ...updated, field: 'manage_token' } : updated;
  const { link, before, past } = updated.value;
  if (link !== before) {
    await moveBetweenSums(store, { ...link, workspace: id }, before.workspace, past, clock());
    await noteActivity(services, owner, before.workspace, 'link.moved', link);
    await noteActivity(services, caller, id, 'link.adopted', link);
    await services.webhooks.announce({ type: 'link.updated', link, before });
  }
  return success(toOwnerView(services, caller, link, await readClicks(store, refOf(link))));
});
