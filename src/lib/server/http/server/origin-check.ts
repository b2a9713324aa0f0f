import { header, type HeaderValues } from '$lib/domain/visits/visit';

/**
 * Whether another site's page sent this form. Browsers say so themselves on https and localhost; on plain
 * http the Origin header is compared with our hosts, without the scheme, which a TLS proxy changes. A
 * request with neither header comes from no browser, and so carries nobody else's cookie.
 */
export function isCrossSite(headers: HeaderValues, ownOrigins: string[]): boolean {
  const site = header(headers, 'sec-fetch-site');
  if (site === 'same-origin' || site === 'none') return false;
  const origin = header(headers, 'origin');
  if (origin === undefined) return site !== undefined;
  const host = URL.parse(origin)?.host;
  return !ownOrigins.some((own) => new URL(own).host === host);
}
