import { findBlock } from '$lib/domain/urls/hosts/blocked-hosts';
import type { Link } from '$lib/domain/links/link';
import { allDestinations } from '$lib/domain/rules/types';
import type { Log } from '../../platform/log';
import { startMirror, type Mirror } from '../mirror';
import { blockedDomains } from './blocks';
import type { Store } from '../store';

/** This process's copy of the blocked domains. While Redis is away, the last known ones hold. */
export interface BlockList extends Mirror {
  domains(): ReadonlySet<string>;
  /** Whether any of the link's destinations is blocked. A cached link is judged once, not at every visit. */
  stops(link: Link): boolean;
  /** Gives the address back, unless its domain is blocked. */
  unlessBlocked(url: string | null | undefined): string | undefined;
}

export async function createBlockList(store: Store, log: Log): Promise<BlockList> {
  let domains = new Set<string>();
  let verdicts = new WeakMap<Link, boolean>();
  const mirror = await startMirror(store, log, store.keys.blockChanges, async () => {
    domains = new Set(await blockedDomains(store));
    verdicts = new WeakMap();
  });

  const isBlocked = (url: string): boolean =>
    domains.size > 0 && findBlock(domains, new URL(url).hostname) !== null;

  function stops(link: Link): boolean {
    if (domains.size === 0) return false;
    let verdict = verdicts.get(link);
    if (verdict === undefined) {
      verdict = allDestinations(link).some(isBlocked);
      verdicts.set(link, verdict);
    }
    return verdict;
  }

  return {
    ...mirror,
    domains: () => domains,
    stops,
    unlessBlocked: (url) => (url && !isBlocked(url) ? url : undefined),
  };
}
