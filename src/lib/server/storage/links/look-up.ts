// From what a visitor typed to the link that it means.
import type { Link } from '$lib/domain/links/link';
import { respellings, type Candidate } from '$lib/domain/urls/candidates';
import { foldCode } from '$lib/domain/urls/code';
import { refOf, type LinkName } from '$lib/domain/urls/ref';
import type { Store } from '../store';
import { decodeLink } from './link-record';

export type GetMany = (keys: string[]) => Promise<(string | null)[]>;

/** `retired` is a code that a link which is gone keeps for good. */
export type Holder = Link | 'retired' | null;

export interface Match extends Omit<Candidate, 'code'> {
  link: Link;
}

/**
 * Who holds each code: the link that is spelt so, or else the one in lower case, or else the chosen alias in
 * any case. All is read at once. Only an alias that was spelt otherwise takes a second read.
 */
export async function readHolders(
  { redis, keys }: Store,
  ownDomain: string | null,
  codes: string[],
  getMany: GetMany = redis.getMany,
): Promise<Holder[]> {
  const keyLists = codes.map((code) => keys.holders(refOf({ ownDomain, code })));
  const values = await getMany(keyLists.length === 1 ? (keyLists[0] ?? []) : keyLists.flat());
  const aliases: { index: number; name: LinkName }[] = [];
  const holders = codes.map((code, index): Holder => {
    const [record, tombstone, spelling, lowerCase] = values.splice(0, keyLists[index]?.length);
    if (record) return decodeLink({ ownDomain, code }, record);
    // The visitors of a locked `Menu` that is gone must not fall to whoever holds `menu`.
    if (tombstone) return 'retired';
    if (lowerCase) return decodeLink({ ownDomain, code: foldCode(code) }, lowerCase);
    if (spelling) aliases.push({ index, name: { ownDomain, code: spelling } });
    return null;
  });
  if (aliases.length === 0) return holders;

  const records = await getMany(aliases.map(({ name }) => keys.link(refOf(name))));
  for (const [at, { index, name }] of aliases.entries()) {
    const record = records[at];
    holders[index] = record ? decodeLink(name, record) : 'retired';
  }
  return holders;
}

/** Finds the first candidate that matches a link. With `fallsBack`, a path that none matches is tried in the main set. */
export async function lookUp(
  store: Store,
  ownDomain: string | null,
  candidates: Candidate[],
  fallsBack = false,
  getMany?: GetMany,
): Promise<Match | null> {
  let match = await firstMatch(store, ownDomain, candidates, getMany);
  if (match === null) {
    // A deep path has cost a read of many keys already, and gets no second.
    const whole = candidates.findLast(({ code, rest }) => rest === '' && !code.includes('/'));
    const others = whole ? respellings(whole.code).map((code) => ({ ...whole, code })) : [];
    if (others.length > 0) match = await firstMatch(store, ownDomain, others, getMany);
  }
  if (match === 'retired') return null;
  return match === null && fallsBack ? lookUp(store, null, candidates, false, getMany) : match;
}

async function firstMatch(
  store: Store,
  ownDomain: string | null,
  candidates: Candidate[],
  getMany?: GetMany,
): Promise<Match | 'retired' | null> {
  if (candidates.length === 0) return null;
  const holders = await readHolders(
    store,
    ownDomain,
    candidates.map(({ code }) => code),
    getMany,
  );
  for (const [index, { rest, query }] of candidates.entries()) {
    const link = holders[index];
    if (link === 'retired') return link;
    if (link && (rest === '' || link.forwardPath)) return { link, rest, query };
  }
  return null;
}

/** Whether each of these links is found in any case although its code is not in lower case. */
export async function haveSpellings({ redis, keys }: Store, links: Link[]): Promise<boolean[]> {
  const spellings = await redis.getMany(links.map((link) => keys.spelling(refOf(link))));
  return links.map(({ code }, index) => spellings[index] === code);
}

/** What the spelling key of a link holds, or '' if it needs none. */
export function spellingOf({ code }: Link, anyCase: boolean): string {
  return anyCase && foldCode(code) !== code ? code : '';
}
