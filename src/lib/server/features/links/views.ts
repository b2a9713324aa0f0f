import type { Link } from '$lib/domain/links/link';
import type { OwnerView } from '$lib/domain/links/responses';
import { isoTime } from '$lib/domain/time';
import { currentState } from './link-state';
import { originOfHost } from '../origins';
import type { Caller, Services } from '../services';

/** On the link's own domain, for as long as this server has it. */
export function shortUrlOf(services: Services, caller: Caller, link: Link): string {
  const origin = link.domain === null ? undefined : originOfHost(services, caller, link.domain);
  return `${origin ?? caller.origin}/${encodeURIComponent(link.code)}`;
}

export function toOwnerView(services: Services, caller: Caller, link: Link, clicks: number): OwnerView {
  const { origin } = caller;
  const path = encodeURIComponent(link.code);
  return {
    code: link.code,
    shortUrl: shortUrlOf(services, caller, link),
    originalUrl: link.url,
    previewUrl: `${origin}/preview/${path}`,
    qrCode: `${origin}/api/v1/qr/${path}.png`,
    analytics: `${origin}/api/v1/stats/${path}`,
    createdAt: isoTime(link.createdAt),
    expiresAt: isoTime(link.expiresAt),
    startsAt: isoTime(link.startsAt),
    maxClicks: link.maxClicks,
    passwordProtected: link.passwordHash !== null,
    privateStats: link.statsTokenHash !== null,
    forcePreview: link.forcePreview,
    forwardQuery: link.forwardQuery,
    redirectStatus: link.redirectStatus,
    listed: link.listed,
    locked: link.locked,
    enabled: link.enabled,
    state: currentState(services, link, services.clock(), clicks),
    title: link.title,
    tags: [...link.tags],
    domain: link.domain,
    rules: [...link.rules],
    clicks,
  };
}
