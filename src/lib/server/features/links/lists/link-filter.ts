import { domainToUnicode } from 'node:url';
import type { Link } from '$lib/domain/links/link';
import type { LinkFilterFields } from '$lib/domain/links/link-list';
import { allDestinations } from '$lib/domain/rules/types';
import { hasWordsOf } from '$lib/domain/search-words';
import { codePath, foldCode } from '$lib/domain/urls/code';
import { pastedLink } from '$lib/domain/urls/hosts/own-url';
import { refOf, type LinkName } from '$lib/domain/urls/ref';
import { ownPlaces, setNamed } from '../../origins';
import type { Caller, Uses } from '../../services';
import { currentState, findByPath } from '../find-link';

/** `clicks` is known only for a link with a click limit. */
export type LinkFilter = (link: Link, clicks?: number) => boolean;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A stored URL has percent escapes and Punycode where people type letters and spaces. */
function spellings(url: string): string {
  if (!url.includes('%') && !url.includes('xn--')) return url;
  return `${url}\n${decoded(url).replace(/xn--[\w-]+/g, (label) => domainToUnicode(label))}`;
}

function searchFilter(search: string, pasted: LinkName | null): LinkFilter {
  const hasWords = hasWordsOf(search);
  const folded = pasted && foldCode(refOf(pasted));
  return (link) => {
    const urls =
      link.rules.length > 0 || link.expiredUrl !== null
        ? allDestinations(link).map(spellings).join('\n')
        : spellings(link.url);
    return (
      hasWords(`${refOf(link)}\n${link.title ?? ''}\n${urls}`) ||
      (folded !== null && foldCode(refOf(link)) === folded)
    );
  };
}

/** The short link that a search is, if it is one. A path under a forwarding link means that link. */
export async function searchedLink(
  services: Uses<'config' | 'domains' | 'store'>,
  caller: Caller,
  search = '',
): Promise<LinkName | null> {
  const pasted = pastedLink(search, ownPlaces(services, caller));
  if (!pasted?.code.includes('/')) return pasted;
  const { ownDomain, code } =
    (await findByPath(services, { ...caller, ...pasted }, codePath(pasted.code)))?.link ?? pasted;
  return { ownDomain, code };
}

/** Null if every link passes. `pasted` is the short link that `search` is, if it is one. */
export function linkFilter(
  services: Uses<'config' | 'clock' | 'blocks' | 'domains'>,
  caller: Caller,
  { search, tag, domain, state, health }: LinkFilterFields,
  pasted: LinkName | null,
): LinkFilter | null {
  const filters: LinkFilter[] = [];
  const wanted = foldCode(tag ?? '');
  const ownDomain = domain ? setNamed(services, caller, domain) : undefined;
  if (wanted) filters.push((link) => link.tags.some((own) => foldCode(own) === wanted));
  if (ownDomain !== undefined) filters.push((link) => link.ownDomain === ownDomain);
  if (state) filters.push((link, clicks) => currentState(services, link, services.clock(), clicks) === state);
  if (health) filters.push((link) => link.health?.state === health);
  if (search) filters.push(searchFilter(search, pasted));
  return filters.length === 0 ? null : (link, clicks) => filters.every((passes) => passes(link, clicks));
}
