import type { HistoryEntry } from '$lib/domain/links/history';
import { BLANK_LINK, type Link } from '$lib/domain/links/link';
import { isDefault, OPTIONS } from '$lib/domain/links/option-columns';
import type { Rule } from '$lib/domain/rules/types';
import type { LinkName } from '$lib/domain/urls/ref';

type Field = Exclude<keyof Link, keyof LinkName>;

/** These letters end a record, so that it has the same bytes whichever release wrote it. */
const LAST_LETTERS = ['r', 'f', 'y'];

/**
 * A link as Redis holds it is JSON with one-letter names and no defaults, since memory is what Redis costs.
 * The id comes first and has a fixed length, so that a script can check it without parsing the record.
 */
const FIELDS = new Map<string, Field>([
  ['i', 'id'],
  ['u', 'url'],
  ['c', 'createdAt'],
  ...OPTIONS.map(({ stored, name }) => [stored, name] as const).sort(
    ([a], [b]) => LAST_LETTERS.indexOf(a) - LAST_LETTERS.indexOf(b),
  ),
]);

export function encodeLink(link: Link): string {
  const record: Record<string, unknown> = {};
  for (const [letter, field] of FIELDS) if (!isDefault(field, link[field])) record[letter] = link[field];
  return JSON.stringify(record);
}

export function decodeLink({ ownDomain, code }: LinkName, text: string): Link {
  const record = JSON.parse(text) as Record<string, unknown>;
  const link: Record<keyof Link, unknown> = { ...BLANK_LINK, ownDomain, code };
  for (const letter in record) {
    const field = FIELDS.get(letter);
    if (field !== undefined) link[field] = record[letter];
  }
  return link as Link;
}

export function encodeHistoryEntry({
  url,
  rules,
  forwardPath,
  expiredUrl,
  replacedAt,
  wasPublic,
  withdrawn,
}: HistoryEntry): string {
  return JSON.stringify({
    u: url,
    r: rules,
    f: forwardPath || undefined,
    E: expiredUrl,
    a: replacedAt,
    w: wasPublic,
    x: withdrawn,
  });
}

export function decodeHistoryEntry(text: string): HistoryEntry {
  const {
    u,
    r,
    f = false,
    E,
    a,
    w,
    x,
  } = JSON.parse(text) as { u: string; r: Rule[]; f?: true; E?: string; a: number; w: boolean; x?: true };
  return {
    url: u,
    rules: r,
    forwardPath: f,
    ...(E && { expiredUrl: E }),
    replacedAt: a,
    wasPublic: w,
    ...(x && { withdrawn: x }),
  };
}
