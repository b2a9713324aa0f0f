import { formatCount, LIMITS } from '$lib/domain/limits';
import { BLANK_LINK, EXPIRY_GRACE_MS, NO_STATS_TOKEN, type Link } from '$lib/domain/links/link';
import { DAY_MS, LAST_INSTANT_MS } from '$lib/domain/time';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { parseImportedCode } from '$lib/domain/urls/alias';
import { parseDestination, type DestinationPolicy } from '$lib/domain/urls/destinations/destination';
import type { ImportRow } from '../../formats/links/types';
import { newLinkId } from '../../platform/secrets/tokens';
import { placeholderRefusal, type Hosts } from '../links/apply-request';
import { parseRules } from '$lib/domain/rules/parse';
import { rules } from '$lib/domain/rules/schema';
import type { Rule } from '$lib/domain/rules/types';
import { validate } from '$lib/domain/validate';

const LONG_EXPIRED = `The link expired more than ${EXPIRY_GRACE_MS / DAY_MS} days ago, and Shrink keeps no link longer than that.`;

/** A row that may become a link. */
export interface CheckedRow {
  line: number;
  /** Its code is empty if the row names none. */
  link: Link;
  clicks: number;
  /** What was changed so that the link could be kept. */
  notes: string[];
}

/** Names the row's link, and the setting that would admit it. A refused scheme's message names its own. */
export function skippedAs(
  line: number,
  { code, ownDomain, url }: { code: string | null; ownDomain: string | null; url: string },
  { reason, message }: Pick<SkippedRow, 'reason' | 'message'>,
): SkippedRow {
  const advice = reason === 'private_url' ? ' The setting ALLOW_PRIVATE_TARGETS=true admits it.' : '';
  const kept = url.length <= LIMITS.urlLength ? url : undefined;
  return {
    line,
    code: code || undefined,
    domain: ownDomain ?? undefined,
    url: kept,
    reason,
    message: message + advice,
  };
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}]+/gu, ' ').trim();
}

function cut(text: string, max: number, what: string, notes: string[]): string {
  if (text.length <= max) return text;
  const kept = [...text.slice(0, 2 * max)].slice(0, max).join('');
  if (kept !== text) notes.push(`${what} was cut to ${max} characters.`);
  return kept.trimEnd();
}

function fitTags(given: readonly string[], notes: string[]): string[] {
  const tags = new Set(given.map((tag) => cut(oneLine(tag), LIMITS.tagLength, 'A tag', notes)));
  tags.delete('');
  if (tags.size > LIMITS.tags) notes.push(`Only the first ${LIMITS.tags} tags were kept.`);
  return [...tags].slice(0, LIMITS.tags);
}

function fitCreation(createdAt: number | null, now: number, notes: string[]): number {
  if (createdAt === null) return now;
  if (createdAt >= 0 && createdAt <= now) return Math.floor(createdAt);
  notes.push(`A date ${createdAt < 0 ? 'before 1970' : 'in the future'} became the time of the import.`);
  return now;
}

function fitInstant(ms: number | null): number | null {
  return ms === null ? null : Math.min(Math.max(Math.floor(ms), 0), LAST_INSTANT_MS);
}

function fitRules(given: unknown[], policy: DestinationPolicy, notes: string[]): Rule[] {
  let kept: Rule[] = [];
  for (const rule of given.slice(0, 2 * LIMITS.rules)) {
    const shaped = validate(rules, [...kept, rule]);
    const parsed = shaped.ok ? parseRules(shaped.value, policy) : shaped;
    if (parsed.ok) kept = parsed.value;
    else notes.push(`A rule was left out. ${parsed.message.replace(/^Rule \d+: /, '')}`);
  }
  return kept;
}

/** A bad code or destination costs the row. Anything else is made to fit, since the link matters more. */
export function checkRow(
  row: ImportRow,
  { ownDomain, domain }: Hosts,
  workspace: string | null,
  policy: DestinationPolicy,
  now: number,
): CheckedRow | SkippedRow {
  const { line } = row;
  const skip = (why: Pick<SkippedRow, 'reason' | 'message'>): SkippedRow =>
    skippedAs(line, { code: row.code, ownDomain, url: row.url }, why);
  const url = parseDestination(row.url, policy);
  if (!url.ok) return skip(url);
  const code = row.code === null ? null : parseImportedCode(row.code);
  if (code?.ok === false) return skip(code);
  const expiresAt = fitInstant(row.expiresAt);
  const late = row.expiredUrl === undefined ? null : parseDestination(row.expiredUrl, policy);
  if (!late?.ok && expiresAt !== null && expiresAt + EXPIRY_GRACE_MS <= now) {
    return skip({ reason: 'expired', message: LONG_EXPIRED });
  }

  const notes = row.note ? [row.note] : [];
  if (late?.ok === false) notes.push(`The destination after its end was left out. ${late.message}`);
  if (code === null) notes.push('A row without a code got a generated one.');
  const { statsTokenHash: hasPrivateStats = workspace !== null, ...switches } = row.switches ?? {};
  const link: Link = {
    ...BLANK_LINK,
    ...(switches as Partial<Link>),
    ownDomain,
    domain,
    workspace,
    statsTokenHash: hasPrivateStats ? NO_STATS_TOKEN : null,
    code: code?.value ?? '',
    id: newLinkId(),
    url: url.value,
    forwardPath: row.forwardPath,
    forwardQuery: row.forwardQuery ?? false,
    rules: row.rules ? fitRules(row.rules, policy, notes) : BLANK_LINK.rules,
    createdAt: fitCreation(row.createdAt, now, notes),
    startsAt: fitInstant(row.startsAt),
    expiresAt,
    expiredUrl: late?.ok ? late.value : null,
    maxClicks: row.maxClicks === null ? null : Math.min(Math.max(row.maxClicks, 1), LIMITS.maxClicks),
    redirectStatus: row.redirectStatus ?? BLANK_LINK.redirectStatus,
    enabled: row.enabled,
    title: cut(oneLine(row.title ?? ''), LIMITS.titleLength, 'A title', notes) || null,
    tags: fitTags(row.tags, notes),
  };
  const misplaced = placeholderRefusal(link);
  if (misplaced) return skip(misplaced);
  if (row.clicks <= LIMITS.importedClicks) return { line, link, clicks: row.clicks, notes };
  notes.push(`A count of more than ${formatCount(LIMITS.importedClicks)} clicks was left out.`);
  return { line, link, clicks: 0, notes };
}
