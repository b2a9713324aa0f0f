import type { Link } from '$lib/domain/links/link';
import { success, type Result } from '$lib/domain/result';
import { olderClients } from '../../../operations/older-clients';
import { countLinks } from '../../../storage/links/lists/link-index';
import { allLinks } from '../../../storage/links/lists/walk-links';
import { can } from '../../access/permissions';
import { operation } from '../../operation';
import type { Uses } from '../../services';
import { isOpenToAll } from '../find-link';

export interface Listing {
  /** As it was before the first page was read. */
  count: number;
  pages: AsyncIterable<Link[]>;
}

async function* publicLinks(services: Uses<'clock' | 'store' | 'blocks'>): AsyncGenerator<Link[]> {
  const { store, clock } = services;
  for await (const page of allLinks(store)) yield page.filter((link) => isOpenToAll(services, link, clock()));
}

/** Every link for the admin. With PUBLIC_LISTING, everyone else gets those whose destination is public. */
export const listAll = operation(
  olderClients.routes.olderList,
  async (services, caller): Promise<Result<Listing>> => {
    const { store } = services;
    if (can(caller, 'seeEverything'))
      return success({ count: await countLinks(store), pages: allLinks(store) });

    // The count comes first in the answer, and reading the links twice keeps them out of memory.
    let count = 0;
    for await (const page of publicLinks(services)) count += page.length;
    return success({ count, pages: publicLinks(services) });
  },
);
