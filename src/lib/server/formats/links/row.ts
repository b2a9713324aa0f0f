import { REDIRECT_STATUSES } from '$lib/domain/links/options';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { DAMAGED } from '../text/text';
import type { DateOrder } from './date-order';
import { readDate } from './dates';
import { SWITCHES, type Format, type RawRow } from './formats';
import type { ImportRow } from './types';
import {
  codeInShortUrl,
  isBlank,
  isFileName,
  originInShortUrl,
  quote,
  readCount,
  readFlag,
  readTags,
} from './values';

/**
 * The links of one row. A date or a click total that cannot be read is left out with a note. A limit that
 * cannot be read skips the row, since the link would otherwise work when it should not.
 */
export function toLinks(given: RawRow, format: Format, order: DateOrder): (ImportRow | SkippedRow)[] {
  const { line } = given;
  const skip = (reason: string, message: string): SkippedRow[] => {
    const code = namesOf(text(given.code), given)[0]?.code;
    return [
      {
        line,
        reason,
        message,
        ...(code && !readFlag(given.pattern) && { code }),
        ...(given.url && { url: text(given.url) }),
      },
    ];
  };
  const text = (cell = ''): string => (format.guardsFormulas ? cell.replace(/^'(?=[=+\-@\t\r'])/, '') : cell);

  const raw = format.interpret?.(given) ?? given;
  if ('reason' in raw) return skip(raw.reason, raw.message);
  if (readFlag(raw.pattern) || /^(regexp?|pattern)$/i.test(raw.status ?? ''))
    return skip(
      'pattern',
      `${quote(raw.shortUrl ?? raw.code)} is a pattern, and a short link has a fixed code.`,
    );
  if (/^deleted$/i.test(raw.status ?? '') || readFlag(raw.deleted))
    return skip('deleted', 'The link is marked as deleted.');
  const url = text(raw.url);
  if (url === '') return skip('invalid_url', 'The row has no destination.');
  if (isFileName(url))
    return skip(
      'invalid_url',
      `${quote(url)} is the name of a file, not of a host. Write it as a whole URL.`,
    );
  const names = namesOf(text(raw.code), raw);
  const codes = names.map(({ code }) => code);
  if (codes.includes('') && !raw.setting)
    return skip('invalid_alias', 'This is the root of a domain, and has no code.');
  if ([url, ...codes].some((part) => part?.includes(DAMAGED)))
    return skip('broken_row', 'The code or the destination holds bytes that are no text.');

  const startsAt = timeOf(raw.startsAt, order);
  if (startsAt === undefined) return skip('invalid_date', `The start ${quote(raw.startsAt)} is no date.`);
  const expiresAt = timeOf(raw.expiresAt, order);
  if (expiresAt === undefined) return skip('invalid_date', `The expiry ${quote(raw.expiresAt)} is no date.`);
  const maxClicks = isBlank(raw.maxClicks) ? 0 : readCount(raw.maxClicks);
  if (maxClicks === null)
    return skip('invalid_number', `The click limit ${quote(raw.maxClicks)} is no whole number.`);
  const status = isBlank(raw.redirectStatus) ? format.redirectStatus : readCount(raw.redirectStatus);
  const redirectStatus = status === 303 ? 302 : REDIRECT_STATUSES.find((each) => each === status);
  if (redirectStatus === undefined && !isBlank(raw.redirectStatus))
    return skip('not_a_redirect', `The status ${quote(raw.redirectStatus)} is not that of a redirect.`);

  const isDumpedNull = !format.guardsFormulas && /^(NULL|\\N)$/.test(raw.title ?? '');
  const title = isDumpedNull ? null : text(raw.title) || null;
  const createdAt = timeOf(raw.createdAt, order);
  const clicks = isBlank(raw.clicks) ? 0 : readCount(raw.clicks);
  const [hasPassword, banned] = [readFlag(raw.password), readFlag(raw.banned)];
  const inactive =
    /^(disabled|inactive|deactivated|paused|blocked|banned|off|false)$/i.test(raw.status ?? '') ||
    readFlag(raw.disabled);
  const isSecret = readFlag(raw.secret) || /^(secret|private)$/i.test(raw.status ?? '');
  const isActive = (readFlag(raw.enabled) ?? true) && !banned && !inactive && !isSecret;
  const switches = switchesOf(raw);
  const notes = [
    raw.note,
    hasPassword && 'It had a password, which cannot be imported, so it comes in disabled.',
    isSecret && 'It was secret, and its code alone would now open it, so it comes in disabled.',
    banned && 'It was banned, so it comes in disabled.',
    inactive && 'It was not active, so it comes in disabled.',
    readFlag(raw.rules) && 'Its rules are not in this file, so it leads everyone to one destination.',
    createdAt === undefined && `The date ${quote(raw.createdAt)} cannot be read, and was left out.`,
    clicks === null && `The click total ${quote(raw.clicks)} is no whole number, so it starts at 0.`,
    (title?.includes(DAMAGED) || raw.tags?.includes(DAMAGED)) &&
      `Its title or tags hold bytes that are no text, which became ${DAMAGED}.`,
    status === 303 && 'Its status 303 becomes 302.',
  ].filter(Boolean);

  return names.map(({ code, origin }) => ({
    line,
    code,
    origin,
    url,
    forwardPath: readFlag(raw.forwardPath) ?? false,
    createdAt: createdAt ?? null,
    clicks: clicks ?? 0,
    title,
    tags: raw.tags ? readTags(text(raw.tags), format.guardsFormulas ?? false) : [],
    startsAt,
    expiresAt,
    maxClicks: maxClicks || null,
    redirectStatus: redirectStatus ?? null,
    enabled: isActive && !hasPassword,
    ...(isActive && hasPassword && { enabledWithPassword: true as const }),
    ...(switches && { switches }),
    ...(raw.setting && { setting: raw.setting }),
    ...(readFlag(raw.forwardQuery) && { forwardQuery: true }),
    ...(!isBlank(raw.expiredUrl) && { expiredUrl: text(raw.expiredUrl) }),
    ...(raw.givenRules && { rules: raw.givenRules }),
    ...(notes.length > 0 && { note: notes.join(' ') }),
  }));
}

const SWITCH_FIELDS = SWITCHES.map(({ name }) => [name, `option:${name}`] as const);

function switchesOf(raw: RawRow): ImportRow['switches'] {
  let switches: ImportRow['switches'];
  for (const [name, field] of SWITCH_FIELDS) {
    const isOn = readFlag(raw[field]);
    if (isOn !== null) (switches ??= {})[name] = isOn;
  }
  return switches;
}

/**
 * Reads the short link's origin from the domain column. Some files put the destination's domain or DEFAULT there,
 * which gives null.
 */
function originInColumn({ domain = '', url = '' }: RawRow): string | null {
  const origin = domain.includes('.') ? originInShortUrl(`${domain}/`) : null;
  const hostOf = (address: string | null): string | undefined =>
    address?.toLowerCase().replace(/^https?:\/\/(www\.)?/, '');
  return origin !== null && hostOf(origin) === hostOf(originInShortUrl(`${url}/`)) ? null : origin;
}

function namesOf(code: string, raw: RawRow): Pick<ImportRow, 'code' | 'origin'>[] {
  const { shortUrl = '', customUrls } = raw;
  const origin = originInShortUrl(shortUrl) ?? originInColumn(raw);
  const main = raw.setting
    ? ''
    : code
      ? code.replace(/^\/|\/$/g, '')
      : shortUrl
        ? codeInShortUrl(shortUrl)
        : null;
  const names = main === null ? [] : [{ code: main, origin }];
  for (const custom of new Set(isBlank(customUrls) ? [] : customUrls.match(/[^\s,;|]+/g))) {
    const name = { code: codeInShortUrl(custom), origin: originInShortUrl(custom) ?? origin };
    if (name.code !== main || name.origin !== origin) names.push(name);
  }
  return names.length > 0 ? names : [{ code: null, origin }];
}

/** Parses a time. Returns null for a blank, and undefined for text that cannot be read. */
function timeOf(text: string | undefined, order: DateOrder): number | null | undefined {
  if (isBlank(text) || text === '0') return null;
  const date = readDate(text);
  if (date === null || typeof date === 'number') return date ?? undefined;
  return date[order] ?? date.dayFirst ?? date.monthFirst ?? undefined;
}
