import type { Link } from '$lib/domain/links/link';
import { HOUR_MS } from '$lib/domain/time';
import { ipv4Number } from '$lib/domain/urls/hosts/address';
import type { DeviceNames } from '../../platform/devices';

/** What is kept of one click until the next flush. */
export interface Click {
  /** With `agent`, it tells visitors apart. The two are hashed before they leave the process. */
  address: string;
  agent: string;
  referrer: string;
  country: string;
  campaign: string | null;
  destination: string | null;
  /** Only with COUNT_DEVICES. */
  device?: DeviceNames;
  isScan?: boolean;
}

export interface LoggedClick extends Omit<Click, 'address' | 'isScan'> {
  /** An IPv4 address is a number. */
  address: number | string;
  /** The place of the same counter's click before this one. */
  earlier: number;
}

/** A click weighs 1, and 1 more for every 64 characters that its visitor chose. */
export function weightOf({ referrer, campaign }: Click): number {
  return 1 + ((referrer.length + (campaign?.length ?? 0)) >> 6);
}

export const QUARTER_MS = HOUR_MS / 4;

/** The place that ends a chain of clicks. */
export const NO_CLICK = -1;
const FIELDS = 8;

/**
 * The clicks of one flush, in one array that later flushes use again. An object for each click would live just
 * long enough to reach the old heap, and clearing that out took nearly a tenth of the time.
 */
export class ClickLog {
  #fields: unknown[] = [];
  #end = 0;

  /** Gives the click's place. */
  add({ address, agent, referrer, country, campaign, destination, device }: Click, earlier: number): number {
    const fields = this.#fields;
    const at = this.#end;
    this.#end += FIELDS;
    fields[at] = earlier;
    // A signed 32-bit number is kept in the array itself.
    fields[at + 1] = address.includes(':') ? address : ipv4Number(address) | 0;
    fields[at + 2] = agent;
    fields[at + 3] = referrer;
    fields[at + 4] = country;
    fields[at + 5] = campaign;
    fields[at + 6] = destination;
    fields[at + 7] = device;
    return at;
  }

  read(at: number): LoggedClick {
    const fields = this.#fields;
    return {
      earlier: fields[at],
      address: fields[at + 1],
      agent: fields[at + 2],
      referrer: fields[at + 3],
      country: fields[at + 4],
      campaign: fields[at + 5],
      destination: fields[at + 6],
      device: fields[at + 7],
    } as LoggedClick;
  }

  /** Forgets the clicks, and keeps room for about as many. */
  clear(): void {
    if (this.#end === 0) return;
    if (this.#fields.length > 2 * this.#end) this.#fields.length = this.#end;
    this.#fields.fill(null);
    this.#end = 0;
  }
}

/** Clicks on one link, in one quarter of an hour, that have not reached Redis yet. */
export interface Counter {
  link: Link;
  /** Quarters of an hour since 1970. In every zone, a day begins with one. */
  quarter: number;
  clicks: number;
  /** Those of the clicks that a click limit has already added to the total. */
  prepaid: number;
  botClicks: number;
  scans: number;
  /** Milliseconds into the hour. */
  lastClickMs: number;
  /** The clicks whose details are kept form a chain in `log`, which starts at `latestDetail`. */
  log: ClickLog;
  latestDetail: number;
  detailCount: number;
  /** The sum of `weightOf` over those clicks. */
  detailWeight: number;
}

export function newCounter(link: Link, quarter: number, log: ClickLog): Counter {
  return {
    link,
    quarter,
    clicks: 0,
    prepaid: 0,
    botClicks: 0,
    scans: 0,
    lastClickMs: 0,
    log,
    latestDetail: NO_CLICK,
    detailCount: 0,
    detailWeight: 0,
  };
}
