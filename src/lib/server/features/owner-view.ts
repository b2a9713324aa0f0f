import type { Link } from '$lib/domain/link';
import type { OwnerView } from '$lib/domain/schemas/responses';
import { isoTime } from '$lib/domain/time';

export function toOwnerView(link: Link, clicks: number, origin: string): OwnerView {
  const path = encodeURIComponent(link.code);
  return {
    code: link.code,
    shortUrl: `${origin}/${path}`,
    originalUrl: link.url,
    analytics: `${origin}/api/v1/stats/${path}`,
    createdAt: isoTime(link.createdAt),
    expiresAt: isoTime(link.expiresAt),
    clicks,
  };
}
