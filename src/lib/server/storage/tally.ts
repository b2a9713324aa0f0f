import type { ListName } from '$lib/domain/figures';
import type { Link } from '$lib/domain/link';

/** What is kept of one click until the next flush. */
export interface Click {
  /** With `agent`, it tells visitors apart. The two are hashed before they leave the process. */
  address: string;
  agent: string;
  referrer: string;
  country: string;
  campaign: string | null;
  destination: string | null;
}

/** Marks a list in the script's arguments and its fields in the counts. */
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
  /** Milliseconds into the hour. */
  lastClickMs: number;
  /** The clicks whose details are kept, as a chain: adding to one costs a redirect the least. */
  details: Detail | null;
  detailCount: number;
}

interface Detail {
  click: Click;
  earlier: Detail | null;
}

export function newTally(link: Link, hour: number): Tally {
  return { link, hour, clicks: 0, prepaid: 0, botClicks: 0, lastClickMs: 0, details: null, detailCount: 0 };
}
