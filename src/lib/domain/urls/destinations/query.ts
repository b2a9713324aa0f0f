// Queries are joined as text, since URLSearchParams would re-encode the parts that it was not asked to touch.

export const UTM_NAMES = ['source', 'medium', 'campaign', 'term', 'content'] as const;
export type UtmTags = Partial<Record<(typeof UTM_NAMES)[number], string | null>>;

export function splitUrl(url: string): [base: string, query: string, fragment: string] {
  const [, base = '', query = '', fragment = ''] = /^([^?#]*)\??([^#]*)(.*)$/s.exec(url) ?? [];
  return [base, query, fragment];
}

/** Adds a visitor's query to a destination, after its own and before its fragment. A visitor's `utm_` value replaces the link's. */
export function forwardQuery(url: string, visitorQuery: string): string {
  // Encodes only what a URL cannot hold, and drops a fragment.
  const added = new URL(`http://host/?${visitorQuery}`).search.slice(1);
  if (added === '') return url;
  const [base, own, fragment] = splitUrl(url);
  const query = (added.match(/(?<=^|&)utm_\w+(?==|&|$)/g) ?? []).reduce(withoutParameter, own);
  return `${base}?${query}${query === '' || query.endsWith('&') ? '' : '&'}${added}${fragment}`;
}

/** Sets the given tags, in place of any with the same name. The rest of the URL stays as it is. */
export function addUtmTags(url: string, tags: UtmTags): string {
  const given = UTM_NAMES.filter((name) => tags[name]);
  if (given.length === 0) return url;
  const [base, query, fragment] = splitUrl(url);
  const isReplaced = (pair: string): boolean => {
    const parsed = new URLSearchParams(pair);
    return given.some((name) => parsed.has(`utm_${name}`));
  };
  const kept = query === '' ? [] : query.split('&').filter((pair) => !isReplaced(pair));
  const added = given.map((name) => {
    const pair = new URLSearchParams({ [`utm_${name}`]: tags[name] ?? '' });
    return pair.toString().replaceAll('+', '%20');
  });
  return `${base}?${[...kept, ...added].join('&')}${fragment}`;
}

/** A QR code adds this to its short link, so that its visits count as scans. */
export const SCAN_MARKER = '_qr';
const SCAN_PAIR = /^_qr(=.*)?$/;

export function isScan(query: string): boolean {
  return query.includes(SCAN_MARKER) && query.split('&').some((pair) => SCAN_PAIR.test(pair));
}

export function withoutParameter(query: string, name: string): string {
  if (!query.includes(name)) return query;
  return query
    .split('&')
    .filter((pair) => pair.split('=', 1)[0] !== name)
    .join('&');
}

export function withoutScanMarker(query: string): string {
  return withoutParameter(query, SCAN_MARKER);
}
