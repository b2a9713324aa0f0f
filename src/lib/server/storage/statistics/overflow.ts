// Decides which entries make way when a list is over its limit in entries or in bytes.
import { LIMITS } from '$lib/domain/limits';
import type { DatedList } from '$lib/domain/statistics/stored';

/** A name up to this long competes by its clicks alone. One twice as long needs twice the clicks. */
const USUAL_BYTES = 64;

export type Row = [name: string, clicks: number];

/** An upper bound of a name's stored size that costs nothing to work out. */
export function mostBytesOf(name: string): number {
  return 3 * name.length + 2;
}

/**
 * Returns the rows that have no room. `rows` run from old to new, without `other`. Among equals the newer stay, so a
 * source that keeps coming rises even in a flood.
 */
export function overflowOf(list: DatedList, rows: Row[], maxEntries: number, maxBytes: number): Row[] {
  const room = list === 'destinations' || list === 'links' ? maxBytes * LIMITS.ownersListFactor : maxBytes;
  const sized = rows.map((row) => {
    const bytes = Buffer.byteLength(JSON.stringify(row[0]));
    return { row, bytes, rank: row[1] / Math.ceil(bytes / USUAL_BYTES) };
  });
  let [entries, used] = [rows.length, sized.reduce((sum, { bytes }) => sum + bytes, 0)];
  const cut: Row[] = [];
  for (const { row, bytes } of sized.sort((one, other) => one.rank - other.rank)) {
    if (entries <= maxEntries && used <= room) break;
    cut.push(row);
    entries--;
    used -= bytes;
  }
  return cut;
}
