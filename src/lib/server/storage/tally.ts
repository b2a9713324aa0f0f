import type { ListName } from '$lib/domain/figures';
import type { Link } from '$lib/domain/link';

/** What is kept of one click until the next flush. */
export interface Click {
  /** Tells visitors apart. It holds the address, and is hashed before it leaves the process. */
  visitor: string;
  referrer: string;
  country: string;
  campaign: string | null;
}

/** The first letter of a detail says what it is. A list's letter also marks its fields in the counts. */
export const VISITOR = 'v';
export const LIST_LETTERS: Record<ListName, string> = {
  referrers: 'r',
  countries: 'g',
  campaigns: 'm',
  destinations: 'u',
};

/** Clicks on one link, in one hour, that have not reached Redis yet. */
export interface Tally {
  link: Link;
  /** Hours since 1970. */
  hour: number;
  clicks: number;
  /** Those of the clicks that a click limit has already added to the total. */
  prepaid: number;
  botClicks: number;
  lastClickedAt: number;
  details: Map<string, number>;
}

export function newTally(link: Link, hour: number): Tally {
  return { link, hour, clicks: 0, prepaid: 0, botClicks: 0, lastClickedAt: 0, details: new Map() };
}

function raise(details: Map<string, number>, detail: string): void {
  details.set(detail, (details.get(detail) ?? 0) + 1);
}

export function addDetails({ details }: Tally, click: Click): void {
  details.set(VISITOR + click.visitor, 1);
  raise(details, LIST_LETTERS.referrers + click.referrer);
  raise(details, LIST_LETTERS.countries + click.country);
  if (click.campaign !== null) raise(details, LIST_LETTERS.campaigns + click.campaign);
}
