import { domainToASCII } from 'node:url';
import type { Link } from '$lib/domain/links/link';
import { allDestinations } from '$lib/domain/rules/types';

export type LinkFilter = (link: Link) => boolean;

function fold(text: string): string {
  return text.toLowerCase().normalize('NFC');
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function searchFilter(search: string, origins: string[]): LinkFilter {
  const needle = fold(search);
  const origin = origins.find((own) => needle.startsWith(`${own}/`));
  const code = origin && fold(decoded(search.slice(origin.length + 1)));
  // A stored URL has percent escapes and Punycode where people type letters and spaces.
  const isEscaped = /[^\w./-]/.test(needle);
  const host = /^[^/\s]*[^ -~][^/\s]*$/.test(needle) ? domainToASCII(needle) : '';
  const inUrl = (url: string): boolean =>
    url.toLowerCase().includes(needle) ||
    (host !== '' && url.includes(host)) ||
    (isEscaped && url.includes('%') && fold(decoded(url)).includes(needle));

  return (link) =>
    inUrl(link.url) ||
    (code ? fold(link.code) === code : fold(link.code).includes(needle)) ||
    (link.title !== null && fold(link.title).includes(needle)) ||
    (link.rules.length > 0 && allDestinations(link).some(inUrl));
}

/** Null if every link passes. `origins` are those of this server's short links. */
export function linkFilter(
  { search, tag }: { search?: string; tag?: string },
  origins: string[],
): LinkFilter | null {
  const filters: LinkFilter[] = [];
  const wanted = fold(tag ?? '');
  if (wanted) filters.push((link) => link.tags.some((own) => fold(own) === wanted));
  if (search) filters.push(searchFilter(search, origins));
  return filters.length === 0 ? null : (link) => filters.every((passes) => passes(link));
}
