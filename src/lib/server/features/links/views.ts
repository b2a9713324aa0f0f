import type { Link } from '$lib/domain/links/link';
import { VIEWED_OPTIONS, viewedValue, type VIEW_SHAPE } from '$lib/domain/links/option-columns';
import { ownerView, type HistoryView, type OwnerView } from '$lib/domain/links/responses';
import { isoTime } from '$lib/domain/time';
import { codePath } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { readHistory } from '../../storage/links/read-links';
import { seesAll, type LinkRole } from '../access/link-roles';
import { can } from '../access/permissions';
import { originOfHost, originOfSet } from '../origins';
import type { Caller, Uses } from '../services';
import { currentState } from './find-link';

/** On the host that the link names, for as long as this server has it. */
export function shortUrlOf(services: Uses<'config' | 'domains'>, caller: Caller, link: Link): string {
  const origin = link.domain === null ? undefined : originOfHost(services, caller, link.domain);
  return `${origin ?? originOfSet(services, caller, link.ownDomain)}/${codePath(link.code)}`;
}

/** The address of a route that takes the link's code. It is on the main origin, unless the caller came to the link's. */
export function urlAbout(
  services: Uses<'domains'>,
  caller: Caller,
  { ownDomain, code }: Link,
  route: string,
  ending = '',
): string {
  const path = `${route}/${encodeURIComponent(code)}${ending}`;
  if (ownDomain === null || ownDomain === caller.arrivedOn)
    return originOfSet(services, caller, ownDomain) + path;
  return `${caller.origin}${path}?domain=${ownDomain}`;
}

/** The host that the API names for a link. */
export function domainOf(link: Link): string | null {
  return link.ownDomain ?? link.domain;
}

/** Gives every view its fields in the schema's order. */
const BLANK_VIEW = { ...Object.fromEntries(Object.keys(ownerView.shape).map((name) => [name, null])) };

export function toOwnerView(
  services: Uses<'config' | 'clock' | 'blocks' | 'domains'>,
  caller: Caller,
  link: Link,
  clicks: number,
): OwnerView {
  const view: Record<string, unknown> = { ...BLANK_VIEW };
  for (const option of VIEWED_OPTIONS) view[option.viewName] = viewedValue(option, link);
  return Object.assign(view as Pick<OwnerView, keyof typeof VIEW_SHAPE>, {
    code: link.code,
    shortUrl: shortUrlOf(services, caller, link),
    originalUrl: link.url,
    previewUrl: `${originOfSet(services, caller, link.ownDomain)}/preview/${codePath(link.code)}`,
    qrCode: urlAbout(services, caller, link, '/api/v1/qr', '.png'),
    analytics: urlAbout(services, caller, link, '/api/v1/stats'),
    createdAt: isoTime(link.createdAt),
    state: currentState(services, link, services.clock(), clicks),
    domain: domainOf(link),
    clicks,
  });
}

/** Only the owner sees more than the date of a destination that was never public, and only the admin of a withdrawn one. */
export async function historyOf(
  { store }: Uses<'store'>,
  caller: Caller,
  link: Link,
  role: LinkRole,
): Promise<HistoryView> {
  if (link.updatedAt === null) return [];
  return (await readHistory(store, refOf(link))).map((entry) => {
    const shown = entry.withdrawn ? can(caller, 'seeEverything') : entry.wasPublic || seesAll(role);
    return {
      url: shown ? entry.url : null,
      rules: shown ? [...entry.rules] : null,
      forwardPath: shown ? entry.forwardPath : null,
      ...(shown && entry.expiredUrl && { expiredUrl: entry.expiredUrl }),
      replacedAt: isoTime(entry.replacedAt),
      ...(entry.withdrawn && { withdrawn: true }),
    };
  });
}
