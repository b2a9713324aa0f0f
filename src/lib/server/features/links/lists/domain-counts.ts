import { success } from '$lib/domain/result';
import { domains } from '../../../operations/domains';
import { countByDomain } from '../../../storage/links/lists/index-entries';
import { countWorkspaceLinks } from '../../../storage/workspaces/workspaces';
import { can } from '../../access/permissions';
import { usableDomains, withAllLinks } from '../../domains/domains';
import { operation } from '../../operation';

/** A member's counts are of its own workspace's links. The admin gets the whole server's. */
export const listDomains = operation(domains.routes.listDomains, async (services, caller) => {
  const { store } = services;
  const { workspace } = caller;
  const usable = await usableDomains(services, caller);
  if (can(caller, 'seeEverything') || workspace === null)
    return success(await Promise.all(usable.map((domain) => withAllLinks(services, domain))));
  // Without own domains, all its links are in the main set, and its index need not be read.
  const counts = services.domains.own().size === 0 ? null : await countByDomain(store, workspace);
  const inMain = counts ? (counts.get(null) ?? 0) : await countWorkspaceLinks(store, workspace);
  return success(
    usable.map((domain) => ({ ...domain, links: domain.main ? inMain : (counts?.get(domain.host) ?? 0) })),
  );
});
