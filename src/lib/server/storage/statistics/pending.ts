// Clicks that Redis holds and that are not in their aggregate yet: lines of JSON, appended by each flush.
import { DATED_LISTS, type StoredStatistics } from '$lib/domain/statistics/stored';
import { HOUR_MS } from '$lib/domain/time';
import { addHour, counterFor, SUM_NAMES, type Aggregate } from './aggregate';
import { mergeSketches } from './sketch';
import { addStored } from './stored-aggregate';

/** What one flush adds for one hour and day. Each list is entries and their clicks in turn, in the order of DATED_LISTS. */
export type PendingLine = [
  hour: number,
  day: number,
  clicks: number,
  botClicks: number,
  scans: number,
  /** Milliseconds into the hour. */
  lastClickMs: number,
  sketch: string,
  ...lists: (string | number)[][],
];

export function encodeLine(line: PendingLine): string {
  return `${JSON.stringify(line)}\n`;
}

export function decodeLines<Line = PendingLine>(text: string): Line[] {
  return JSON.parse(`[${text.trimEnd().replaceAll('\n', ',')}]`) as Line[];
}

/** By day: the visitors that the aggregate has, and their sketch. */
export type Visitors = Map<number, [counted: number, sketch: string]>;

/** Clicks of the day before can still arrive from another process, or from another zone. */
const DAYS_SKETCHED = 3;

function addLines(
  aggregate: Aggregate,
  visitors: Visitors,
  hour: number,
  day: number,
  lines: PendingLine[],
): void {
  const add = counterFor(aggregate, day);
  let [clicks, botClicks, scans] = [0, 0, 0];
  for (const line of lines) {
    clicks += line[2];
    botClicks += line[3];
    scans += line[4];
    if (line[2] > 0) aggregate.lastClickedAt = Math.max(aggregate.lastClickedAt, hour * HOUR_MS + line[5]);
    for (let index = 7; index < line.length; index++) {
      const [list, entries] = [DATED_LISTS[index - 7], line[index] as (string | number)[]];
      for (let at = 0; list && at < entries.length; at += 2)
        add(list, entries[at] as string, entries[at + 1] as number);
    }
  }

  const [counted, known] = visitors.get(day) ?? [0, ''];
  const merged = mergeSketches([known, ...lines.map((line) => line[6])]);
  // The estimate can fall, or jump past the visitors that there were.
  const uniqueVisitors = Math.max(0, Math.min(merged.visitors - counted, clicks));
  if (merged.sketch !== '') visitors.set(day, [counted + uniqueVisitors, merged.sketch]);

  const sums = { clicks, uniqueVisitors, botClicks, scans };
  for (const name of ['clicks', 'uniqueVisitors', 'botClicks', 'scans'] as const)
    add('sums', SUM_NAMES[name], sums[name]);
  aggregate.uniqueVisitors += uniqueVisitors;
  aggregate.botClicks += botClicks;
  addHour(aggregate, [hour, day, clicks, uniqueVisitors, botClicks]);
}

/** Adds pending lines to an aggregate and its visitors. A line that is an object is the past of links that have joined a sum. */
export function addPending(aggregate: Aggregate, visitors: Visitors, pending: string): void {
  if (pending === '') return;
  const hours = new Map<string, PendingLine[]>();
  for (const line of decodeLines<PendingLine | StoredStatistics>(pending)) {
    if (!Array.isArray(line)) addStored(aggregate, line);
    else if (!hours.get(`${line[0]} ${line[1]}`)?.push(line)) hours.set(`${line[0]} ${line[1]}`, [line]);
  }
  for (const lines of hours.values())
    addLines(aggregate, visitors, lines[0]?.[0] ?? 0, lines[0]?.[1] ?? 0, lines);
}

/** What is worth keeping of the visitors, as JSON, or '' for nothing. */
export function encodeVisitors(visitors: Visitors, today: number): string {
  // Written by hand: an object with days as its keys is a sparse array to V8, and slow to copy.
  const recent = [...visitors].filter(([day]) => day > today - DAYS_SKETCHED);
  return recent.length === 0
    ? ''
    : `{${recent.map(([day, known]) => `"${day}":${JSON.stringify(known)}`).join()}}`;
}

export function decodeVisitors(text: string): Visitors {
  const days = text === '' ? [] : Object.entries(JSON.parse(text) as Record<string, [number, string]>);
  return new Map(days.map(([day, known]) => [Number(day), known]));
}
