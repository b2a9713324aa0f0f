import { blankDomain, MAIN, NO_BRAND, parseHost, type Brand, type Domain } from '$lib/domain/domains/domain';
import { longHex } from '$lib/domain/domains/palette';
import type { DomainEdit, DomainView } from '$lib/domain/domains/schema';
import { formatAmount, formatCount, LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { parseDestination } from '$lib/domain/urls/destinations/destination';
import { parseTypedUrl } from '$lib/domain/urls/destinations/typed-url';
import { placeAmong } from '$lib/domain/urls/hosts/own-url';
import { domainSum } from '$lib/domain/urls/sums';
import { domains as declared } from '../../operations/domains';
import {
  allDomains,
  countDomainLinks,
  countMainLinks,
  putDomain,
  readDomain,
  removeDomain,
  type StoredDomain,
} from '../../storage/domains/domains';
import { removeSum } from '../../storage/store';
import { mayUseDomain, roleIn } from '../access/permissions';
import { operation } from '../operation';
import { destinationPolicy, originOfHost, setNamed } from '../origins';
import { retryWhileStale } from '../retry';
import type { Caller, Services } from '../services';
import { logoPath } from './brand';

export const NO_SUCH_DOMAIN = failure('not_found', 'This server has no such domain.', 'host');
export const DOMAINS_FULL = failure(
  'domains_full',
  `This server has ${formatCount(LIMITS.domains)} domains, which is the limit.`,
  'origin',
);

/** `links` is the count to show, in place of that of the whole server. */
export type DomainSettings = Omit<DomainView, 'links'>;

function toSettings({ config }: Services, caller: Caller, domain: Domain): DomainSettings {
  const { logo, brand = null, fallbackToMain = false, ...rest } = domain;
  const logoUrl = logo ? (domain.host === MAIN ? caller.origin : domain.origin) + logoPath(logo) : null;
  const settings = { ...rest, fallbackToMain, brand, logoUrl, main: false };
  if (domain.host !== MAIN) return settings;
  return {
    ...settings,
    host: new URL(caller.origin).host,
    origin: caller.origin,
    main: true,
    notFoundUrl: domain.notFoundUrl ?? config.NOT_FOUND_URL ?? null,
  };
}

/** Adds the number of the domain's links on the whole server. */
export async function withAllLinks({ store }: Services, domain: DomainSettings): Promise<DomainView> {
  return {
    ...domain,
    links: await (domain.main ? countMainLinks(store) : countDomainLinks(store, domain.host)),
  };
}

/** A root may lead to a short link. A fallback may not: were that link gone, it would lead to itself. */
function parseTarget(
  services: Services,
  caller: Caller,
  domain: Domain,
  typed: string,
  field: string,
): Result<string> {
  const policy = { ...destinationPolicy(services, caller), extraSchemes: [] };
  const origin = domain.host === MAIN ? caller.origin : domain.origin;
  const url = parseTypedUrl(typed, field);
  const here = url.ok ? placeAmong(url.value, [origin]) : null;
  if (field === 'home_url' && here?.pathname === '/') {
    return failure(
      'own_url',
      'The root cannot lead to itself. Leave this empty to show the form there.',
      field,
    );
  }
  if (field === 'not_found_url')
    return parseDestination(typed, { ...policy, ownPlace: (each) => here ?? policy.ownPlace(each) }, field);
  return parseDestination(typed, { ...policy, ownPlace: () => null }, field);
}

/** A brand of which nothing is left is none. */
function editBrand(before: Brand | undefined, edit: NonNullable<DomainEdit['brand']>): Brand | undefined {
  const kept = before ?? NO_BRAND;
  const { name = kept.name, color = kept.color, links = kept.links } = edit;
  if (!name && !color && !links?.length) return undefined;
  return { name: name || null, color: color && longHex(color), links: links ?? [] };
}

/** A field that is left out stays, and null gives its default. */
function applyEdit(services: Services, caller: Caller, before: Domain, edit: DomainEdit): Result<Domain> {
  const [domain, blank] = [{ ...before }, blankDomain(before.host, before.origin)];
  for (const [name, field] of [
    ['home_url', 'homeUrl'],
    ['not_found_url', 'notFoundUrl'],
  ] as const) {
    const typed = edit[name];
    if (typed === undefined) continue;
    const url = typed?.trim() ? parseTarget(services, caller, domain, typed, name) : success(null);
    if (!url.ok) return url;
    domain[field] = url.value;
  }
  if (edit.fallback_to_main && domain.host === MAIN)
    return failure('invalid_input', 'The main domain cannot fall back to itself.', 'fallback_to_main');
  if (edit.fallback_to_main !== undefined) domain.fallbackToMain = edit.fallback_to_main || undefined;
  if (edit.open !== undefined) domain.open = edit.open ?? blank.open;
  if (edit.workspaces !== undefined) domain.workspaces = [...new Set(edit.workspaces)];
  if (edit.well_known !== undefined) domain.wellKnown = edit.well_known ?? {};
  if (edit.brand !== undefined) domain.brand = editBrand(domain.brand, edit.brand ?? NO_BRAND);
  return success(domain);
}

/** The main domain is there before its first edit too, and each edit notes its origin. */
export async function readForEdit({ store }: Services, caller: Caller, host: string): Promise<StoredDomain> {
  const { domain, record } = await readDomain(store, host);
  return {
    record,
    domain: host === MAIN ? { ...(domain ?? blankDomain(MAIN, '')), origin: caller.origin } : domain,
  };
}

/** `host` is a stored one, or MAIN. */
function storeEdit(
  services: Services,
  caller: Caller,
  host: string,
  edit: DomainEdit,
): Promise<Result<Domain>> {
  return retryWhileStale(async () => {
    const { domain: before, record } = await readForEdit(services, caller, host);
    const after = before === null ? NO_SUCH_DOMAIN : applyEdit(services, caller, before, edit);
    if (!after.ok) return after;
    const outcome = await putDomain(services.store, after.value, record);
    return outcome === 'stale' ? outcome : outcome === 'full' ? DOMAINS_FULL : after;
  });
}

interface Target {
  ownDomain: string | null;
  field: 'home_url' | 'not_found_url';
  url: string;
}

/** For the admin's import: sets a root or a fallback only where there is none, NOT_FOUND_URL included. */
export function fillTarget(
  services: Services,
  caller: Caller,
  { ownDomain, field, url }: Target,
  dryRun: boolean,
): Promise<Result<{ wanted: string; before: string | null }>> {
  const [host, name] = [ownDomain ?? MAIN, field === 'home_url' ? 'homeUrl' : 'notFoundUrl'] as const;
  const configured = host === MAIN && name === 'notFoundUrl' ? services.config.NOT_FOUND_URL : undefined;
  return retryWhileStale(async () => {
    const { domain: stored, record } = await readDomain(services.store, host);
    if (stored === null && host !== MAIN && !dryRun) return NO_SUCH_DOMAIN;
    const domain = stored ?? blankDomain(host, host === MAIN ? caller.origin : `https://${host}`);
    const wanted = parseTarget(services, caller, domain, url, field);
    if (!wanted.ok) return wanted;
    const found = success({ wanted: wanted.value, before: domain[name] ?? configured ?? null });
    if (dryRun || (domain[name] ?? configured)) return found;
    const outcome = await putDomain(services.store, { ...domain, [name]: wanted.value }, record);
    if (outcome === 'full') return DOMAINS_FULL;
    return outcome === 'stale' ? outcome : services.domains.reload().then(() => found);
  });
}

export async function answerWith(
  services: Services,
  caller: Caller,
  domain: Result<Domain>,
): Promise<Result<DomainView>> {
  if (!domain.ok) return domain;
  await services.domains.reload();
  return success(await withAllLinks(services, toSettings(services, caller, domain.value)));
}

export const addDomain = operation(declared.routes.addDomain, async (services, caller, { input }) => {
  const { origin: typed, ...edit } = input;
  const host = parseHost(typed);
  if (host === null) {
    return failure('invalid_input', 'Give a domain without a path, such as https://a.example.', 'origin');
  }
  const taken = failure('domain_taken', `${host} is served here already.`, 'origin');
  if (host === MAIN || originOfHost(services, caller, host) !== undefined) return taken;

  const scheme = /^\s*http:/i.test(typed) ? 'http' : 'https';
  const domain = applyEdit(services, caller, blankDomain(host, `${scheme}://${host}`), edit);
  if (!domain.ok) return domain;
  // A request to the new domain does not tell the main origin, so that is noted first.
  if (services.domains.settings(null)?.origin !== caller.origin) await storeEdit(services, caller, MAIN, {});
  const outcome = await putDomain(services.store, domain.value);
  return outcome === 'stored'
    ? answerWith(services, caller, domain)
    : outcome === 'full'
      ? DOMAINS_FULL
      : taken;
});

/** The main one first. A member gets those that it may use, and does not learn who else may. */
export async function usableDomains(services: Services, caller: Caller): Promise<DomainSettings[]> {
  const stored = await allDomains(services.store);
  const main = stored.find(({ host }) => host === MAIN) ?? blankDomain(MAIN, caller.origin);
  return [main, ...stored.filter((domain) => domain !== main)]
    .filter((domain) => mayUseDomain(caller, domain))
    .map((domain) => ({ ...domain, workspaces: domain.workspaces.filter((id) => roleIn(caller, id)) }))
    .map((domain) => toSettings(services, caller, domain));
}

/** For the adapters, which show no count of links and need not wait for one. */
export const listDomainSettings = operation(
  { ...declared.routes.listDomains, answers: {} },
  async (services, caller) => success(await usableDomains(services, caller)),
);

export const editDomain = operation(declared.routes.editDomain, async (services, caller, { host, input }) => {
  return answerWith(
    services,
    caller,
    await storeEdit(services, caller, setNamed(services, caller, host) ?? MAIN, input),
  );
});

export const deleteDomain = operation(
  declared.routes.deleteDomain,
  async (services, caller, { host: typed }) => {
    const { store, domains } = services;
    const host = parseHost(typed) ?? '';
    if (host === MAIN || (await readDomain(store, host)).domain === null) {
      if (setNamed(services, caller, typed) !== null) return NO_SUCH_DOMAIN;
      return failure(
        'invalid_input',
        'The main domain cannot be removed. ORIGIN and DOMAINS name its hosts.',
        'host',
      );
    }
    const links = await countDomainLinks(store, host);
    if (links > 0) {
      return failure(
        'has_links',
        `${host} still has ${formatAmount(links, 'link')}. Delete its links first.`,
        'host',
      );
    }
    await removeDomain(store, host);
    await removeSum(store, domainSum(host));
    await domains.reload();
    return success({ host });
  },
);
