import { blankDomain, MAIN, parseHost, type Domain } from '$lib/domain/domains/domain';
import { LIMITS } from '$lib/domain/limits';
import { memo } from '$lib/domain/memo';
import { wwwTwin } from '$lib/domain/urls/hosts/own-url';
import type { Log } from '../../platform/log';
import type { Config } from '../../platform/settings/config';
import { startMirror, type Mirror } from '../mirror';
import type { Store } from '../store';
import { allDomains } from './domains';

/** This process's copy of the domains. */
export interface DomainList extends Mirror {
  /** Those with their own links, by host. */
  own(): ReadonlyMap<string, Domain>;
  /** The settings of one of those, or with null of the main one. */
  settings(ownDomain: string | null): Domain | undefined;
  /** The domain with its own links that this host is, or is the twin of. Null for any other. */
  named(host: string): string | null;
  /** As `named`, for a request's Host header, to which a proxy may have added a port. */
  serving(hostHeader: string): string | null;
}

/** Builds the list of domains. The hosts of ORIGIN and DOMAINS serve the main set, whatever is stored. */
export async function createDomainList(
  store: Store,
  log: Log,
  { ORIGIN, DOMAINS }: Config,
): Promise<DomainList> {
  let main = blankDomain(MAIN, '');
  let own = new Map<string, Domain>();
  let mainHosts: (string | undefined)[] = [];
  let serving: DomainList['serving'];

  function named(host: string): string | null {
    if (mainHosts.includes(host)) return null;
    return own.has(host)
      ? host
      : own.has(wwwTwin(host)) && !mainHosts.includes(wwwTwin(host))
        ? wwwTwin(host)
        : null;
  }

  function findServing(hostHeader: string): string | null {
    const host = parseHost(hostHeader) ?? '';
    return mainHosts.includes(host) ? null : (named(host) ?? named(host.replace(/:\d+$/, '')));
  }

  const mirror = await startMirror(store, log, store.keys.domainChanges, async () => {
    own = new Map((await allDomains(store)).map((domain) => [domain.host, domain]));
    main = own.get(MAIN) ?? main;
    own.delete(MAIN);
    mainHosts = [ORIGIN ?? main.origin, ...DOMAINS].map((origin) => URL.parse(origin)?.host);
    serving = memo(findServing, 2 * LIMITS.domains);
  });

  return {
    ...mirror,
    own: () => own,
    settings: (ownDomain) => (ownDomain === null ? main : own.get(ownDomain)),
    named,
    serving: (hostHeader) => serving(hostHeader),
  };
}
