import { domainToUnicode } from 'node:url';
import type { Link } from '$lib/domain/links/link';
import { allDestinations } from '$lib/domain/rules/types';
import { hasWordsOf } from '$lib/domain/search-words';
import { foldCode } from '$lib/domain/urls/code';
import { refOf, type LinkName } from '$lib/domain/urls/ref';

export type LinkFilter = (link: Link) => boolean;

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
      link.rules.length > 0 ? allDestinations(link).map(spellings).join('\n') : spellings(link.url);
    return (
      hasWords(`${refOf(link)}\n${link.title ?? ''}\n${urls}`) ||
      (folded !== null && foldCode(refOf(link)) === folded)
    );
  };
}

/** Null if every link passes. `pasted` is the short link that `search` is, if it is one. */
export function linkFilter(
  { search, tag }: { search?: string; tag?: string },
  pasted: LinkName | null,
): LinkFilter | null {
  const filters: LinkFilter[] = [];
  const wanted = foldCode(tag ?? '');
  if (wanted) filters.push((link) => link.tags.some((own) => foldCode(own) === wanted));
  if (search) filters.push(searchFilter(search, pasted));
  return filters.length === 0 ? null : (link) => filters.every((passes) => passes(link));
}
