// A period's lists in the words of the page.
import punycode from 'punycode.js';
import type { Analytics } from '$lib/domain/statistics/analytics';
import { sourceOf } from '$lib/domain/statistics/source-names';
import { NO_COUNTRY, NO_REFERRER, OTHER, type ListEntry } from '$lib/domain/statistics/stored';
import { inOwnScript } from '$lib/domain/urls/hosts/own-script';
import type { PlacedCampaign } from './campaigns';

export interface Row {
  name: string;
  note?: string;
  /** A second line. */
  detail?: string;
  href?: string;
  /** What the row opens into. */
  parts?: Row[];
  clicks: number;
}

const REGIONS = new Intl.DisplayNames('en', { type: 'region' });
const NAMES = new Map([
  [NO_REFERRER, 'Direct or unknown'],
  [NO_COUNTRY, 'Unknown'],
  [OTHER, 'All others'],
]);

/** A domain in its own script beside its Punycode, unless that could pass for another. */
export function domainRow(domain: string, clicks: number): Row {
  const name = inOwnScript(domain, punycode.toUnicode);
  return name === null ? { name: NAMES.get(domain) ?? domain, clicks } : { name, note: domain, clicks };
}

/** A service opens into its domains. Any other site is its own domain. */
export function sourceRows({ sources, referrers }: Analytics): Row[] {
  const ofServices = referrers
    .map((row) => ({ ...row, service: sourceOf(row.domain) }))
    .filter(({ domain, service }) => service !== domain);
  return sources.map(({ source, clicks }) => ({
    ...domainRow(source, clicks),
    parts: ofServices
      .filter(({ service }) => service === source)
      .map((row) => domainRow(row.domain, row.clicks)),
  }));
}

export function countryRow({ country, clicks }: Analytics['countries'][number]): Row {
  return /^[A-Z]{2}$/.test(country)
    ? { name: REGIONS.of(country) ?? country, note: country, clicks }
    : namedRow({ name: country, clicks });
}

export function campaignRow({ source, medium, campaign, clicks, place }: PlacedCampaign): Row {
  if (source === OTHER && !medium && !campaign) return namedRow({ name: OTHER, clicks });
  const [name = '', ...rest] = [campaign, source, medium].filter((part) => part !== null);
  return { name, note: rest.join(' / '), detail: place, clicks };
}

export function namedRow({ name, clicks }: ListEntry): Row {
  return { name: NAMES.get(name) ?? name, clicks };
}
