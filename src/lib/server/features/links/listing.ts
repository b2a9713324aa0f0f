import type { Link } from '$lib/domain/links/link';
import { success, type Result } from '$lib/domain/result';
import { countLinks } from '../../storage/links/lists/link-index';
import { allLinks } from '../../storage/links/lists/walk-links';
import { requireAdmin } from '../access';
import type { Caller, Uses } from '../services';
import { isOpenToAll } from './find-link';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'domains' | 'limit'>;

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
export async function listAll(services: Needs, caller: Caller): Promise<Result<Listing>> {
  const { config, store } = services;
  const isOpen = config.PUBLIC_LISTING && caller.token === null;
  const refusal = await (isOpen ? services.limit(caller, 'bulk') : requireAdmin(services, caller));
  if (refusal) return refusal;
  if (!isOpen) return success({ count: await countLinks(store), pages: allLinks(store) });

  // The count comes first in the answer, and reading the links twice keeps them out of memory.
  let count = 0;
  for await (const page of publicLinks(services)) count += page.length;
  return success({ count, pages: publicLinks(services) });
}
