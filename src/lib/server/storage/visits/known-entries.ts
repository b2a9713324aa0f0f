// While Redis is nearly full, a click adds only to the entries that its lists already have.
import { monthOf } from '$lib/domain/statistics/calendar';
import { DATED_LISTS, NO_REFERRER } from '$lib/domain/statistics/stored';
import { fieldOf, openAggregate, rowsOf, type Aggregate } from '../statistics/aggregate';
import { decodeLines, encodeLine, type PendingLine } from '../statistics/pending';
import { readAggregates } from '../statistics/statistics';
import type { Store } from '../store';
import { keepOnly } from './pack';

/** The other lists take their few, short names from fixed sets, or exist only in sums. */
const OPEN_LISTS = ['referrers', 'campaigns', 'destinations'] as const;
const AT_ONCE = 50;

/** The month before counts too, so that a regular source is not new on the first of a month. */
function monthsOf([, day]: PendingLine): number[] {
  return [monthOf(day), monthOf(day) - 1];
}

function withKnownEntries(line: PendingLine, aggregate: Aggregate): string {
  for (const list of OPEN_LISTS) {
    const at = 7 + DATED_LISTS.indexOf(list);
    const flat = line[at];
    if (!Array.isArray(flat) || flat.length === 0) continue;
    const known = new Map(monthsOf(line).flatMap((month) => [...rowsOf(aggregate, fieldOf(list, month))]));
    line[at] = keepOnly(flat, (name) => name === NO_REFERRER || known.has(name));
  }
  return encodeLine(line);
}

/** Rewrites the lines so that new entries count as `other`. It never rejects: what cannot be read counts as new. */
export async function dropNewEntries(store: Store, entries: { ref: string; lines: string }[]): Promise<void> {
  for (let first = 0; first < entries.length; first += AT_ONCE) {
    const batch = entries.slice(first, first + AT_ONCE);
    const decoded = batch.map(({ lines }) => decodeLines(lines));
    const months = [...new Set(decoded.flat().flatMap(monthsOf))];
    const reads = await readAggregates(
      store,
      batch.map(({ ref }) => ref),
      months.flatMap((month) => OPEN_LISTS.map((list) => fieldOf(list, month))),
    ).catch(() => []);
    batch.forEach((entry, index) => {
      const aggregate = reads[index]?.aggregate ?? openAggregate();
      entry.lines = (decoded[index] ?? []).map((line) => withKnownEntries(line, aggregate)).join('');
    });
  }
}
