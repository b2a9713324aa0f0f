// Turns counters into pending lines: one for each link, and one for all links that share their sums.
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { addTo, DATED_LISTS, LINK_MARK, OTHER, ranked, type DatedList } from '$lib/domain/statistics/stored';
import { refOf } from '$lib/domain/urls/ref';
import { sumsOf, workspaceSum } from '$lib/domain/urls/sums';
import { mostBytesOf, overflowOf, type Row } from '../statistics/overflow';
import { encodeLine } from '../statistics/pending';
import { mergeSketches, sketchOf } from '../statistics/sketch';
import type { Day } from './days';
import { NO_CLICK, type Counter } from './counter';

/** Entries and their clicks in turn, as a line holds them. A counter's are few, so a search beats a map. */
type Flat = (string | number)[];

const [REFERRERS, COUNTRIES, CAMPAIGNS, DESTINATIONS, DEVICES, LINKS] = (
  ['referrers', 'countries', 'campaigns', 'destinations', 'types', 'links'] as const
).map((list) => DATED_LISTS.indexOf(list)) as [number, number, number, number, number, number];

/** What a flush adds, in one hour and day, to the sums of one workspace and domain. */
interface Share {
  /** Each sum, with the day under which it files these clicks. */
  sums: [ref: string, day: number][];
  hour: number;
  clicks: number;
  botClicks: number;
  scans: number;
  lastClickMs: number;
  sketches: string[];
  /** Counts for each of DATED_LISTS. */
  lists: Map<string, number>[];
}

export type Shares = Map<string, Share>;

function count(lists: Flat[], list: number, entry: string, clicks = 1): void {
  while (lists.length <= list) lists.push([]);
  const flat = lists[list] as Flat;
  const at = flat.indexOf(entry);
  if (at < 0) flat.push(entry, clicks);
  else (flat[at + 1] as number) += clicks;
}

function flatten(counts: Map<string, number>): Flat {
  if (counts.size <= LIMITS.listEntries) return [...counts].flat();
  return ranked(counts, LIMITS.periodListEntries).flatMap(({ name, clicks }) => [name, clicks]);
}

/** Counts the entries for which `keeps` is false as `other`. */
export function keepOnly(flat: Flat, keeps: (name: string) => boolean): Flat {
  const counts = new Map<string, number>();
  for (let at = 0; at < flat.length; at += 2)
    addTo(counts, keeps(flat[at] as string) ? flat[at] : OTHER, flat[at + 1] as number);
  return [...counts].flat();
}

function withinBytes(flat: Flat, list: number): Flat {
  let bytes = 0;
  for (let at = 0; at < flat.length; at += 2) bytes += mostBytesOf(flat[at] as string);
  if (bytes <= LIMITS.flushListBytes) return flat;
  const rows: Row[] = [];
  for (let at = 0; at < flat.length; at += 2)
    if (flat[at] !== OTHER) rows.push(flat.slice(at, at + 2) as Row);
  const cut = new Map(overflowOf(DATED_LISTS[list] as DatedList, rows, Infinity, LIMITS.flushListBytes));
  return cut.size === 0 ? flat : keepOnly(flat, (name) => !cut.has(name));
}

function shareOf(shares: Shares, link: Link, hour: number, { day, serverDay }: Day): Share {
  const name = `${hour} ${day} ${serverDay} ${link.workspace} ${link.ownDomain}`;
  let share = shares.get(name);
  if (share === undefined) {
    const own = link.workspace && workspaceSum(link.workspace);
    share = {
      sums: sumsOf(link).map((sum) => [sum, sum === own ? day : serverDay]),
      hour,
      clicks: 0,
      botClicks: 0,
      scans: 0,
      lastClickMs: 0,
      sketches: [],
      lists: DATED_LISTS.map(() => new Map()),
    };
    shares.set(name, share);
  }
  return share;
}

/** Gives the link's line, and adds the counter to its share. No address or user agent gets past here. */
export function packCounter(counter: Counter, filed: Day, shares: Shares): string {
  const { day, visitorKey } = filed;
  const { link, clicks, botClicks, scans, lastClickMs } = counter;
  const hour = Math.floor(counter.quarter / 4);
  // With the link's id in it, the same visitor on two links gives two unrelated hashes.
  const linkKey = visitorKey + link.id;
  const lists: Flat[] = [];
  let sketch = '';
  for (let at = counter.latestDetail; at !== NO_CLICK;) {
    const { address, agent, referrer, country, campaign, destination, device, earlier } =
      counter.log.read(at);
    at = earlier;
    sketch += sketchOf(linkKey + agent + address);
    count(lists, REFERRERS, referrer);
    count(lists, COUNTRIES, country);
    if (campaign !== null) count(lists, CAMPAIGNS, campaign);
    if (destination !== null) count(lists, DESTINATIONS, destination);
    device?.forEach((name, index) => count(lists, DEVICES + index, name));
  }
  // Every click is in these two, even one whose details were dropped.
  if (clicks > counter.detailCount)
    for (const list of [REFERRERS, COUNTRIES]) count(lists, list, OTHER, clicks - counter.detailCount);

  const share = shareOf(shares, link, hour, filed);
  share.clicks += clicks;
  share.botClicks += botClicks;
  share.scans += scans;
  share.lastClickMs = Math.max(share.lastClickMs, lastClickMs);
  share.sketches.push(sketch);
  for (const [list, flat] of lists.entries()) {
    lists[list] = withinBytes(flat, list);
    for (let at = 0; list !== DESTINATIONS && at < flat.length; at += 2)
      addTo(share.lists[list] as Map<string, number>, flat[at], flat[at + 1] as number);
  }
  if (clicks > 0) addTo(share.lists[LINKS] as Map<string, number>, LINK_MARK + refOf(link), clicks);
  return encodeLine([hour, day, clicks, botClicks, scans, lastClickMs, sketch, ...lists]);
}

/** The lines for each sum, by its ref. */
export function packShares(shares: Shares): Map<string, string> {
  const lines = new Map<string, string>();
  for (const { sums, hour, clicks, botClicks, scans, lastClickMs, sketches, lists } of shares.values()) {
    const { sketch } = mergeSketches(sketches);
    const flats = lists.map(flatten).map(withinBytes);
    for (const [sum, day] of sums) {
      const line = encodeLine([hour, day, clicks, botClicks, scans, lastClickMs, sketch, ...flats]);
      lines.set(sum, (lines.get(sum) ?? '') + line);
    }
  }
  return lines;
}
