// Reads ledgers, with their pending clicks and what format 1 left. So a click shows as soon as Redis has it.
import { type HourSums, type StoredStatistics, type Totals, lastHours } from '$lib/domain/statistics/stored';
import type { Keys } from '../keys';
import { bySlot, pairs, script } from '../redis/redis';
import type { Store } from '../store';
import { format1Days, FORMAT_1_FIELD, readFormat1 } from './format-1';
import { HEAD_FIELD, openLedger, type Ledger } from './ledger';
import { addPending, decodeVisitors, type Visitors } from './pending';
import { addStored, hoursOf, toStored, totalsOf } from './stored-ledger';
import readLedgersSource from './read-ledgers.lua?raw';

const READ_LEDGERS = script(readLedgersSource);
const HEAD_FIELDS = ['c', FORMAT_1_FIELD, HEAD_FIELD];
const TOTALS_AT_ONCE = 100;

export interface LedgerRead {
  ref: string;
  ledger: Ledger;
  visitors: Visitors;
  /** Already added to the other two. */
  pending: string;
}

function ledgerKeys(keys: Keys, ref: string): string[] {
  return (['statistics', 'pending', 'visitors'] as const).map(keys.of(ref));
}

/** Without format 1's share. `tables` names the fields to read beside the head; without it, all are. */
export function readLedgers(
  { redis, keys }: Store,
  refs: string[],
  tables?: string[],
): Promise<LedgerRead[]> {
  return bySlot(redis, refs, keys.link, async (slot) => {
    const wanted = tables ? [...HEAD_FIELDS, ...tables] : [];
    const replies = await redis.run<string[]>(
      READ_LEDGERS,
      slot.flatMap((ref) => ledgerKeys(keys, ref)),
      wanted,
    );
    return replies.map((reply, index) => {
      const parts = reply.split('\0');
      const [visitors, pending] = [decodeVisitors(parts.pop() ?? ''), parts.pop() ?? ''];
      const fields = new Map<string, string>();
      for (let at = 0; at < parts.length; at += 2) fields.set(parts[at] ?? '', parts[at + 1] ?? '');
      const ledger = openLedger(fields);
      addPending(ledger, visitors, pending);
      return { ref: slot[index] ?? '', ledger, visitors, pending };
    });
  });
}

/**
 * The one reader of statistics: the stored ones, the pending clicks, and the days and hours of format 1. `tables`
 * narrows it as in `readLedgers`. Format 1's lists have no dates and take more reads, so they come only if asked for.
 */
export async function readStatisticsOf(
  store: Store,
  refs: string[],
  { tables, withOldLists = false }: { tables?: string[]; withOldLists?: boolean } = {},
): Promise<LedgerRead[]> {
  const reads = await readLedgers(store, refs, tables);
  const old = reads.filter(({ ledger }) => ledger.fields.has(FORMAT_1_FIELD));
  await Promise.all(
    old.map(async ({ ref, ledger }) => {
      const fields = tables
        ? new Map(pairs(await store.redis.command<string[]>('HGETALL', store.keys.part('statistics', ref))))
        : ledger.fields;
      addStored(ledger, withOldLists ? await readFormat1(store, ref, fields) : format1Days(fields));
    }),
  );
  return reads;
}

export async function readWholeLedgers(store: Store, refs: string[]): Promise<Ledger[]> {
  return (await readStatisticsOf(store, refs, { withOldLists: true })).map(({ ledger }) => ledger);
}

export async function readStoredStatistics(store: Store, ref: string): Promise<StoredStatistics> {
  const [ledger = openLedger()] = await readWholeLedgers(store, [ref]);
  return toStored(ledger);
}

export async function readManyTotals(store: Store, refs: string[]): Promise<Totals[]> {
  const totals: Totals[] = [];
  for (let first = 0; first < refs.length; first += TOTALS_AT_ONCE) {
    const reads = await readStatisticsOf(store, refs.slice(first, first + TOTALS_AT_ONCE), { tables: [] });
    totals.push(...reads.map(({ ledger }) => totalsOf(ledger)));
  }
  return totals;
}

export async function readTotals(store: Store, ref: string): Promise<Totals> {
  return (await readManyTotals(store, [ref]))[0] ?? totalsOf(openLedger());
}

/** The last 48 hours, newest first. */
export async function readHours(store: Store, ref: string, now: number): Promise<HourSums[]> {
  return lastHours(
    hoursOf((await readStatisticsOf(store, [ref], { tables: [] }))[0]?.ledger ?? openLedger()),
    now,
  );
}
