// What a row means in the formats whose columns do not say it all.
import type { SkippedRow } from '$lib/domain/transfer/import';
import type { RawRow } from './formats';
import { quote, readFlag } from './values';

type Refusal = Pick<SkippedRow, 'reason' | 'message'>;

/** golink appends the visitor's path to a destination without a template, and always forwards the query. */
export function golinkRow(raw: RawRow): RawRow | Refusal {
  const url = (raw.url ?? '')
    .replace(/\{\{\s*with \.Path\s*\}\}\/\{\{\s*\.\s*\}\}\{\{\s*end\s*\}\}$/, '')
    .replace(/\{\{\s*((Path|Query)Escape\s+)?\.Path\s*\}\}/g, '{path}');
  if (url.includes('{{'))
    return {
      reason: 'pattern',
      message: `${quote(raw.url)} is a template. Shrink can only fill in the path.`,
    };
  return { ...raw, url, forwardPath: 'true', forwardQuery: 'true' };
}

/** The Redirection plugin of WordPress. */
export function wordpressRow(raw: RawRow): RawRow | Refusal {
  if (readFlag(raw.pattern)) return raw;
  if (/^(error|pass|random|nothing)$/i.test(raw.action ?? ''))
    return {
      reason: 'not_a_redirect',
      message: `The action ${quote(raw.action)} is no redirect to one address.`,
    };
  if (raw.shortUrl?.includes('?'))
    return { reason: 'condition', message: `${quote(raw.shortUrl)} redirects only with this query.` };
  if (/^\/(?!\/)/.test(raw.url ?? ''))
    return {
      reason: 'relative_target',
      message: `${quote(raw.url)} is a path on the old site. Write it as a whole URL.`,
    };
  return raw;
}
