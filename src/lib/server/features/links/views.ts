import type { Link } from '$lib/domain/links/link';
import type { HistoryView, OwnerView } from '$lib/domain/links/responses';
import { isoTime } from '$lib/domain/time';
import { readHistory } from '../../storage/links/read-links';
import type { Role } from '../access';
import { originOfHost } from '../origins';
import type { Caller, Uses } from '../services';
import { currentState } from './find-link';

/** On the link's own domain, for as long as this server has it. */
export function shortUrlOf(services: Uses<'config'>, caller: Caller, link: Link): string {
  const origin = link.domain === null ? undefined : originOfHost(services, caller, link.domain);
  return `${origin ?? caller.origin}/${encodeURIComponent(link.code)}`;
}

export function toOwnerView(
  services: Uses<'config' | 'clock' | 'blocks'>,
  caller: Caller,
  link: Link,
  clicks: number,
): OwnerView {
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

/** Only the owner sees more than the date of a destination that was never public. */
export async function historyOf({ store }: Uses<'store'>, link: Link, role: Role): Promise<HistoryView> {
  if (link.updatedAt === null) return [];
  return (await readHistory(store, link.code)).map((entry) => {
    const shown = entry.wasPublic || role === 'owner';
    return {
      url: shown ? entry.url : null,
      rules: shown ? [...entry.rules] : null,
      replacedAt: isoTime(entry.replacedAt),
    };
  });
}
