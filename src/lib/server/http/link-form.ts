import { BLANK_LINK_FIELDS, CUSTOM_EXPIRY, type LinkFields } from '$lib/domain/link-fields';
import { failure, success, type Result } from '$lib/domain/result';
import type { ShortenRequest } from '$lib/domain/schemas/requests';
import { fromWallClock, isoTime, isTimeZone } from '$lib/domain/time';

type Expiry = Pick<ShortenRequest, 'ttl_seconds' | 'expires_at'>;

/** What was typed, untouched, so that a refused form can show it again. A file counts as nothing. */
export function readLinkFields(form: FormData): LinkFields {
  const fields = { ...BLANK_LINK_FIELDS };
  for (const name of Object.keys(fields) as (keyof LinkFields)[]) {
    const value = form.get(name);
    if (typeof value === 'string') fields[name] = value;
  }
  return fields;
}

function toInstant(local: string, zone: string, field: string): Result<string> {
  if (!isTimeZone(zone)) {
    return failure('invalid_input', `This server does not know the time zone “${zone.slice(0, 64)}”.`, field);
  }
  const ms = fromWallClock(local, zone);
  if (ms === null) return failure('invalid_input', 'Enter a date and time, such as 2030-01-31T18:00.', field);
  return success(isoTime(ms));
}

function toExpiry({ ttl_seconds, expires_at, zone }: LinkFields): Result<Expiry> {
  if (ttl_seconds === '') return success({});
  if (ttl_seconds !== CUSTOM_EXPIRY) return success({ ttl_seconds: Number(ttl_seconds) });
  if (expires_at === '') return success({});
  const instant = toInstant(expires_at, zone || 'UTC', 'expires_at');
  return instant.ok ? success({ expires_at: instant.value }) : instant;
}

/** The API request that the form stands for. An empty control sets nothing, and the use case checks the rest. */
export function toShortenRequest(fields: LinkFields): Result<ShortenRequest> {
  const expiry = toExpiry(fields);
  if (!expiry.ok) return expiry;
  return success({ url: fields.url, customAlias: fields.customAlias.trim() || undefined, ...expiry.value });
}
