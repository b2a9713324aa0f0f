// Which set of links each row of an import goes to, and what it does to the domains.
import { parseHost } from '$lib/domain/domains/domain';
import { formatCount, LIMITS } from '$lib/domain/limits';
import { memo } from '$lib/domain/memo';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import type { ImportQuery, ImportSummary } from '$lib/domain/transfer/import';
import type { DestinationPolicy } from '$lib/domain/urls/destinations/destination';
import { webHost, wwwTwin } from '$lib/domain/urls/hosts/own-url';
import { can } from '../access/permissions';
import { addDomain, DOMAINS_FULL } from '../domains/domains';
import { chooseSet, type Hosts } from '../links/apply-request';
import { destinationPolicy, setNamed } from '../origins';
import type { Caller, Services } from '../services';

const MERGED =
  'The file has links of several hosts, and those that are no domains here share the main set of codes. To keep them apart, have the import add them as domains.';

export interface RowDomains {
  /** Says where a row of this old origin goes, and counts its links. */
  choose(origin: string | null, links: number): Result<Hosts>;
  /** As this server's, with the domains that the import adds. So a dry run refuses what the import will. */
  policy(): DestinationPolicy;
  /** Adds the domains that were chosen since the last call. */
  addChosen(): Promise<Failure | null>;
  report(): Pick<ImportSummary, 'domains' | 'notes'>;
}

/** Whether the caller may ask this of an import. It needs no file. */
export function domainsRefusal(services: Services, caller: Caller, query: ImportQuery): Failure | null {
  if (query.create_domains === 'true' && !can(caller, 'changeDomains'))
    return failure('forbidden', 'Only the admin adds domains.', 'create_domains');
  if (query.domain === undefined) return null;
  if (query.create_domains === 'true')
    return failure('invalid_input', 'Give domain or create_domains, not both.', 'create_domains');
  const set = chooseSet(services, caller, query.domain);
  return set.ok ? null : set;
}

export function createRowDomains(services: Services, caller: Caller, query: ImportQuery): RowDomains {
  const mainHost = new URL(caller.origin).host;
  const hostOf = memo(parseHost, LIMITS.domains);
  const counts = new Map<string, number>();
  const added = new Set<string>();
  const waiting: string[] = [];
  const room = LIMITS.domains - services.domains.own().size;

  const addedAs = (host: string): string | undefined => [host, wwwTwin(host)].find((each) => added.has(each));
  const isKnown = (host: string): boolean =>
    services.domains.settings(setNamed(services, caller, host)) !== undefined;
  const setOf = memo((host: string): Result<Hosts> => {
    const set = chooseSet(services, caller, isKnown(host) || host === query.domain ? host : mainHost);
    return set.ok && set.value.domain === mainHost ? success({ ownDomain: null, domain: null }) : set;
  }, LIMITS.domains);
  const wasKnown = memo(isKnown, LIMITS.domains);

  function addHost(host: string, origin: string): Result<Hosts> {
    if (addedAs(host) === undefined) {
      if (added.size >= room) return DOMAINS_FULL;
      added.add(host);
      waiting.push(origin);
    }
    return success({ ownDomain: addedAs(host) ?? host, domain: null });
  }

  return {
    choose(origin, links) {
      const host = origin === null ? null : hostOf(origin);
      if (origin === null || host === null) return setOf(query.domain ?? mainHost);
      if (counts.has(host) || counts.size < LIMITS.domains) counts.set(host, (counts.get(host) ?? 0) + links);
      const isNew = query.create_domains === 'true' && (addedAs(host) !== undefined || !wasKnown(host));
      return isNew ? addHost(host, origin) : setOf(query.domain ?? host);
    },
    policy() {
      const policy = destinationPolicy(services, caller);
      return {
        ...policy,
        ownPlace(url) {
          const ownDomain = added.size > 0 ? addedAs(webHost(url) ?? '') : undefined;
          return ownDomain ? { ownDomain, pathname: url.pathname } : policy.ownPlace(url);
        },
      };
    },
    async addChosen() {
      for (const origin of waiting.splice(0)) {
        const domain =
          query.dry_run === 'true' ? null : await addDomain(services, caller, { input: { origin } });
        if (domain?.ok === false && domain.reason !== 'domain_taken') return domain;
      }
      return null;
    },
    report() {
      const domains = [...counts].map(([host, links]) => ({ host, links, known: isKnown(host) }));
      const isMerged =
        !query.domain && added.size === 0 && domains.length > 1 && domains.some(({ known }) => !known);
      const named =
        [...added].slice(0, 5).join(', ') +
        (added.size > 5 ? ` and ${formatCount(added.size - 5)} more` : '');
      const news = `New domains: ${named}. Each needs a DNS record and a line in the proxy.`;
      return { domains, notes: isMerged ? [MERGED] : added.size > 0 ? [news] : [] };
    },
  };
}
