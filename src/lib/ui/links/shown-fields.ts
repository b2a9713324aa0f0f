import { tagsAsText } from '$lib/domain/links/tags';
import type { FormOption } from '$lib/domain/links/form-options';
import { CHECKED, CUSTOM_EXPIRY, type LinkFields } from '$lib/domain/links/link-fields';
import type { OwnerView } from '$lib/domain/links/responses';
import { isoTime, zoneOffsetMs } from '$lib/domain/time';

const LAST_MINUTE_MS = Date.parse('9999-12-31T23:59Z');

/** An ISO time as the value of a datetime-local field in `zone`. */
export function toWallClock(time: string | null, zone: string): string {
  if (time === null) return '';
  const ms = Date.parse(time);
  return isoTime(Math.min(ms + zoneOffsetMs(zone, ms), LAST_MINUTE_MS)).slice(0, 16);
}

function oneLine(value: unknown): string {
  return (Array.isArray(value) ? tagsAsText(value) : String(value ?? '')).replace(/\p{Cc}+/gu, ' ');
}

/** The controls that the list's small edit form has. */
export function toBasicFields(link: OwnerView): Pick<LinkFields, 'url' | 'title' | 'tags'> {
  return { url: link.originalUrl, title: oneLine(link.title), tags: oneLine(link.tags) };
}

function controlText(option: FormOption, link: OwnerView, zone: string): string {
  const value = link[option.viewName];
  if (option.input === 'switch') return value ? CHECKED : '';
  if (option.input === 'time') return toWallClock(value as string | null, zone);
  return option.input === 'password' || value === option.default ? '' : oneLine(value);
}

/** What the server tells the edit form of its controls. */
export interface FormLayout {
  blank: LinkFields;
  options: FormOption[];
}

/** A link as the edit form shows it. A browser sends each of these values back unchanged if nobody touches it. */
export function toShownFields({ blank, options }: FormLayout, link: OwnerView, zone: string): LinkFields {
  return {
    ...blank,
    ...Object.fromEntries(options.map((option) => [option.name, controlText(option, link, zone)])),
    url: link.originalUrl,
    ttl_seconds: link.expiresAt === null ? '' : CUSTOM_EXPIRY,
    zone,
  };
}
