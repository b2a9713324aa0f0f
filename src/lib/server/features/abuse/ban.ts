import type { OwnerView } from '$lib/domain/links/responses';
import { failure, success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { abuse } from '../../operations/abuse';
import { removeReports } from '../../storage/abuse/reports';
import { readClicks } from '../../storage/links/read-links';
import { updateLink } from '../links/update-link';
import { toOwnerView } from '../links/views';
import { operation } from '../operation';
import type { Caller, Services } from '../services';
import { noteActivity } from '../workspaces/activity';

const REPLACED = failure(
  'not_found',
  'That link is gone, and another now has its code. Nothing was changed.',
);

/** With `linkId`, it spares a link that has taken the code since the admin looked. */
async function setBan(
  services: Services,
  caller: Caller,
  code: string,
  banned: boolean,
  linkId?: string,
): Promise<Result<OwnerView>> {
  const { store } = services;
  const updated = await updateLink(services, caller, code, (before) => {
    if (linkId !== undefined && linkId !== before.id) return REPLACED;
    return success({ link: before.banned === banned ? before : { ...before, banned } });
  });
  if (!updated.ok) return updated;
  const { link, before } = updated.value;
  if (link !== before) {
    await noteActivity(services, caller, link.workspace, banned ? 'link.banned' : 'link.unbanned', link);
    await services.webhooks.announce({ type: 'link.updated', link, before });
  }
  if (banned) await removeReports(store, { code: refOf(link), linkId: link.id });
  return success(toOwnerView(services, caller, link, await readClicks(store, refOf(link))));
}

/** A ban also closes the link's reports. */
export const banLink = operation(abuse.routes.banLink, (services, caller, { code }, linkId?: string) =>
  setBan(services, caller, code, true, linkId),
);

export const liftBan = operation(abuse.routes.liftBan, (services, caller, { code }) =>
  setBan(services, caller, code, false),
);
