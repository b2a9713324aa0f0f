import type { ListName } from '$lib/domain/statistics/stored';
import type { Link } from '$lib/domain/links/link';
import { NO_CLICK, type ClickLog } from './click-log';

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
  /** The clicks whose details are kept form a chain in `log`, which starts at `latestDetail`. */
  log: ClickLog;
  latestDetail: number;
  detailCount: number;
}

export function newTally(link: Link, hour: number, log: ClickLog): Tally {
  return {
    link,
    hour,
    clicks: 0,
    prepaid: 0,
    botClicks: 0,
    lastClickMs: 0,
    log,
    latestDetail: NO_CLICK,
    detailCount: 0,
  };
}
