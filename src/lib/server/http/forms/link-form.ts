import { tagsIn } from '$lib/domain/links/tags';
import { phrase } from '$lib/domain/languages/wording';
import { BLANK_LINK_FIELDS, FORM_OPTIONS } from '$lib/domain/links/form-options';
import { CUSTOM_EXPIRY, UTM_FIELDS, type FieldName, type LinkFields } from '$lib/domain/links/link-fields';
import type { InputType } from '$lib/domain/links/option-row';
import { failure, success, type Result } from '$lib/domain/result';
import { fromWallClock, isoTime, isTimeZone } from '$lib/domain/time';

/** API fields, for a use case to check. */
type Request = Record<string, unknown>;

/** What was typed, untouched, so that a refused form can show it again. A file counts as nothing. */
export function readLinkFields(form: FormData, prefix = ''): LinkFields {
  const fields = { ...BLANK_LINK_FIELDS };
  for (const name of Object.keys(fields) as FieldName[]) {
    const value = form.get(prefix + name);
    if (typeof value === 'string') fields[name] = value;
  }
  return fields;
}

const REQUIRED_UTM_FIELDS = ['utm_source', 'utm_medium', 'utm_campaign'] as const;

const asText = (typed: string): string | null => typed.trim() || null;
const asFlag = (typed: string): boolean => typed !== '';

/** Other text passes as it is, for the schema to refuse in its own words. */
function asNumber(typed: string): number | string | null {
  return /^\s*\d+\s*$/.test(typed) ? Number(typed) : asText(typed);
}

/** How a control's text becomes the value of its API field. Times need the zone too, and rules and the card have forms of their own. */
const CONVERTERS: Record<InputType, ((typed: string) => unknown) | null> = {
  time: null,
  rules: null,
  card: null,
  count: asNumber,
  status: asNumber,
  // Spaces are part of a password.
  password: (typed) => typed || null,
  text: asText,
  url: asText,
  host: asText,
  tags: tagsIn,
  switch: asFlag,
};

function toTime(fields: LinkFields, name: 'starts_at' | 'expires_at'): Result<Request> {
  if (fields[name] === '') return success({ [name]: null });
  const zone = fields.zone || 'UTC';
  if (!isTimeZone(zone)) {
    return failure(
      'invalid_input',
      phrase('This server does not know the time zone “{zone}”.', { zone: zone.slice(0, 64) }),
      name,
    );
  }
  const ms = fromWallClock(fields[name], zone);
  if (ms === null)
    return failure(
      'invalid_input',
      phrase('Enter a date and time, such as {example}.', { example: '2030-01-31T18:00' }),
      name,
    );
  return success({ [name]: isoTime(ms) });
}

function toExpiry(fields: LinkFields): Result<Request> {
  if (fields.ttl_seconds === CUSTOM_EXPIRY) return toTime(fields, 'expires_at');
  return success(fields.ttl_seconds ? { ttl_seconds: asNumber(fields.ttl_seconds) } : { expires_at: null });
}

/** The options whose controls differ from what the form first showed. An emptied control gives `null`. */
function changedOptions(fields: LinkFields, shown: LinkFields): Result<Request> {
  const changed = (name: FieldName): boolean => fields[name] !== shown[name];
  const newExpiry = changed('ttl_seconds') || (fields.ttl_seconds === CUSTOM_EXPIRY && changed('expires_at'));
  const expiry = newExpiry ? toExpiry(fields) : success({});
  if (!expiry.ok) return expiry;
  const start = changed('starts_at') ? toTime(fields, 'starts_at') : success({});
  if (!start.ok) return start;

  const request: Request = { ...expiry.value, ...start.value };
  for (const { name, input, default: unset } of FORM_OPTIONS) {
    const convert = CONVERTERS[input];
    if (convert && changed(name)) request[name] = convert(fields[name]) ?? unset;
  }
  return success(request);
}

/** Everything but the URL that the home form asks for. An empty control sets nothing. */
export function toShortenOptions(fields: LinkFields): Result<Request> {
  const options = changedOptions(fields, BLANK_LINK_FIELDS);
  if (!options.ok) return options;
  const missingTag = REQUIRED_UTM_FIELDS.find((name) => !asText(fields[name]));
  if (missingTag && UTM_FIELDS.some((name) => asText(fields[name]))) {
    return failure('invalid_input', phrase('UTM tags need a source, a medium and a campaign.'), missingTag);
  }
  const request = { ...options.value, locked: asFlag(fields.locked) || null } as Request;
  for (const name of ['customAlias', ...UTM_FIELDS] as const) request[name] = asText(fields[name]);
  return success(Object.fromEntries(Object.entries(request).filter(([, value]) => value !== null)));
}

/**
 * The edit that the manage form stands for. It names only what the owner changed, so that saving neither
 * rounds a time nor undoes an edit that was made elsewhere in the meantime.
 */
export function toEditRequest(fields: LinkFields, shown: LinkFields): Result<Request> {
  if (fields.remove_password && fields.password) {
    return failure('invalid_input', 'Give a new password or remove the password, not both.', 'password');
  }
  const options = changedOptions(fields, shown);
  if (!options.ok) return options;
  return success({
    ...options.value,
    ...(fields.url !== shown.url && { url: fields.url }),
    ...(fields.remove_password && { password: null }),
  });
}
