import { LIMITS } from '../../limits';
import { splitUrl } from './query';

/** In a path, the URL standard encodes the braces. */
const PLACEHOLDER = /\{path\}|%7Bpath%7D/gi;

export function hasPlaceholder(text: string): boolean {
  return text.search(PLACEHOLDER) >= 0;
}

export function splitAtPlaceholders(text: string): string[] {
  return text.split(PLACEHOLDER);
}

function fill(url: string, rest: string): string {
  const [base, query, fragment] = splitUrl(url);
  const asValue = encodeURIComponent(decodeURIComponent(rest));
  // An address such as mailto: has no path to speak of, and a comma would add a recipient.
  const asPath = /^[^:]+:\//.test(base) ? rest : asValue;
  if (!hasPlaceholder(url))
    return rest === '' ? url : base.replace(/\/?$/, '/') + asPath + url.slice(base.length);
  return (
    base.replace(PLACEHOLDER, () => asPath) +
    (query && `?${query.replace(PLACEHOLDER, () => asValue)}`) +
    fragment.replace(PLACEHOLDER, () => asValue.replaceAll('%2F', '/'))
  );
}

/**
 * A destination with the `rest` of a candidate in it: where it says {path}, or else after its path. Null if that
 * would lead to another host or above the destination's path, or be too long.
 */
export function forwardPath(url: string, rest: string): string | null {
  const location = fill(url, rest);
  if (location === url) return url;
  const [given, filled] = [new URL(url), URL.parse(location)];
  const [fixedPath = ''] = given.pathname.split(PLACEHOLDER);
  const staysPut = filled?.host === given.host && filled.pathname.startsWith(fixedPath);
  return staysPut && filled.href.length <= LIMITS.urlLength ? filled.href : null;
}
