import { BLANK_LINK_FIELDS, CHECKED, CUSTOM_EXPIRY, type LinkFields } from '$lib/domain/links/link-fields';
import type { OwnerView } from '$lib/domain/links/responses';
import { isoTime, zoneOffsetMs } from '$lib/domain/time';

const LAST_MINUTE_MS = Date.parse('9999-12-31T23:59Z');

/** An ISO time as the value of a datetime-local field in `zone`. */
export function toWallClock(time: string | null, zone: string): string {
  if (time === null) return '';
  const ms = Date.parse(time);
  return isoTime(Math.min(ms + zoneOffsetMs(zone, ms), LAST_MINUTE_MS)).slice(0, 16);
}

/** A link as the edit form shows it. A browser sends each of these values back unchanged if nobody touches it. */
export function toShownFields(link: OwnerView, zone: string): LinkFields {
  const box = (on: boolean): string => (on ? CHECKED : '');
  const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, ' ');
  return {
    ...BLANK_LINK_FIELDS,
    url: link.originalUrl,
    domain: link.domain ?? '',
    ttl_seconds: link.expiresAt === null ? '' : CUSTOM_EXPIRY,
    expires_at: toWallClock(link.expiresAt, zone),
    starts_at: toWallClock(link.startsAt, zone),
    zone,
    max_clicks: String(link.maxClicks ?? ''),
    title: oneLine(link.title ?? ''),
    tags: oneLine(link.tags.join(', ')),
    redirect_status: link.redirectStatus === 302 ? '' : String(link.redirectStatus),
    force_preview: box(link.forcePreview),
    private_stats: box(link.privateStats),
    forward_query: box(link.forwardQuery),
    forward_path: box(link.forwardPath),
    listed: box(link.listed),
  };
}
