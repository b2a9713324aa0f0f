// Reads aggregates, with their pending clicks and what format 1 left. So a click shows as soon as Redis has it.
import { type HourSums, type StoredStatistics, type Totals, lastHours } from '$lib/domain/statistics/stored';
import type { Keys } from '../keys';
import { bySlot, pairs, script } from '../redis/redis';
import type { Store } from '../store';
import { format1Days, FORMAT_1_FIELD, readFormat1 } from './format-1';
import { HEAD_FIELD, openAggregate, type Aggregate } from './aggregate';
import { addPending, decodeVisitors, type Visitors } from './pending';
import { addStored, hoursOf, toStored, totalsOf } from './stored-aggregate';
import readAggregatesSource from './read-aggregates.lua?raw';

const READ_AGGREGATES = script(readAggregatesSource);
const HEAD_FIELDS = ['c', FORMAT_1_FIELD, HEAD_FIELD];
const TOTALS_AT_ONCE = 100;

export interface AggregateRead {
  ref: string;
  aggregate: Aggregate;
  visitors: Visitors;
  /** Already added to the other two. */
  pending: string;
}

function aggregateKeys(keys: Keys, ref: string): string[] {
  return (['statistics', 'pending', 'visitors'] as const).map(keys.of(ref));
}

/** Without format 1's share. `tables` names the fields to read beside the head; without it, all are. */
export function readAggregates(
  { redis, keys }: Store,
  refs: string[],
  tables?: string[],
): Promise<AggregateRead[]> {
  return bySlot(redis, refs, keys.link, async (slot) => {
    const wanted = tables ? [...HEAD_FIELDS, ...tables] : [];
    const replies = await redis.run<string[]>(
      READ_AGGREGATES,
      slot.flatMap((ref) => aggregateKeys(keys, ref)),
      wanted,
    );
    return replies.map((reply, index) => {
      const parts = reply.split('\0');
      const [visitors, pending] = [decodeVisitors(parts.pop() ?? ''), parts.pop() ?? ''];
      const fields = new Map<string, string>();
      for (let at = 0; at < parts.length; at += 2) fields.set(parts[at] ?? '', parts[at + 1] ?? '');
      const aggregate = openAggregate(fields);
      addPending(aggregate, visitors, pending);
      return { ref: slot[index] ?? '', aggregate, visitors, pending };
    });
  });
}

/**
 * The one reader of statistics: the stored ones, the pending clicks, and the days and hours of format 1. `tables`
 * narrows it as in `readAggregates`. Format 1's lists have no dates and take more reads, so they come only if asked for.
 */
export async function readStatisticsOf(
  store: Store,
  refs: string[],
  { tables, withOldLists = false }: { tables?: string[]; withOldLists?: boolean } = {},
): Promise<AggregateRead[]> {
  const reads = await readAggregates(store, refs, tables);
  const old = reads.filter(({ aggregate }) => aggregate.fields.has(FORMAT_1_FIELD));
  await Promise.all(
    old.map(async ({ ref, aggregate }) => {
      const fields = tables
        ? new Map(pairs(await store.redis.command<string[]>('HGETALL', store.keys.part('statistics', ref))))
        : aggregate.fields;
      addStored(aggregate, withOldLists ? await readFormat1(store, ref, fields) : format1Days(fields));
    }),
  );
  return reads;
}

export async function readWholeAggregates(store: Store, refs: string[]): Promise<Aggregate[]> {
  return (await readStatisticsOf(store, refs, { withOldLists: true })).map(({ aggregate }) => aggregate);
}

export async function readStoredStatistics(store: Store, ref: string): Promise<StoredStatistics> {
  const [aggregate = openAggregate()] = await readWholeAggregates(store, [ref]);
  return toStored(aggregate);
}

export async function readManyTotals(store: Store, refs: string[]): Promise<Totals[]> {
  const totals: Totals[] = [];
  for (let first = 0; first < refs.length; first += TOTALS_AT_ONCE) {
    const reads = await readStatisticsOf(store, refs.slice(first, first + TOTALS_AT_ONCE), { tables: [] });
    totals.push(...reads.map(({ aggregate }) => totalsOf(aggregate)));
  }
  return totals;
}

export async function readTotals(store: Store, ref: string): Promise<Totals> {
  return (await readManyTotals(store, [ref]))[0] ?? totalsOf(openAggregate());
}

/** The last 48 hours, newest first. */
export async function readHours(store: Store, ref: string, now: number): Promise<HourSums[]> {
  return lastHours(
    hoursOf((await readStatisticsOf(store, [ref], { tables: [] }))[0]?.aggregate ?? openAggregate()),
    now,
  );
}
