// Where a visit came from, cut down to what may be stored.
import { bareHostname, literalAddress } from '../urls/hosts/address';
import { NO_REFERRER, OTHER } from './stored';
import { LIMITS } from '../limits';

const MAX_DOMAIN_LENGTH = 253;

export interface Campaign {
  source: string | null;
  medium: string | null;
  campaign: string | null;
}

/** The host in a Referer header, or null if it names none. */
export function referrerHost(referrer: string): string | null {
  return bareHostname(URL.parse(referrer)?.hostname.toLowerCase() ?? '') || null;
}

/** A referrer as the statistics list it. An IP address or a bare machine name could be the visitor's own. */
export function referrerEntry(host: string | null): string {
  if (host === null) return NO_REFERRER;
  const domain = host.replace(/^www\.(?=.*\.)/, '');
  const isDomain =
    domain.includes('.') && domain.length <= MAX_DOMAIN_LENGTH && literalAddress(domain) === null;
  return isDomain ? domain : OTHER;
}

/** The campaign in a short link's own query as one list entry, or null if there is none. */
export function campaignEntry(query: string): string | null {
  if (!query.includes('utm_')) return null;
  const parameters = new URLSearchParams(query);
  const parts = ['utm_source', 'utm_medium', 'utm_campaign'].map((name) => {
    const text = (parameters.get(name) ?? '').replace(/\p{Cc}/gu, ' ').trim();
    return [...text].slice(0, LIMITS.campaignPartLength).join('') || null;
  });
  return parts.some((part) => part !== null) ? JSON.stringify(parts) : null;
}

export function toCampaign(entry: string): Campaign {
  const [source = null, medium = null, campaign = null] =
    entry === OTHER ? [OTHER] : (JSON.parse(entry) as (string | null)[]);
  return { source, medium, campaign };
}
