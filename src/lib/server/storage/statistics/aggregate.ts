// The statistics of a link, or the sums of many, as their hash holds them. docs/storage.md describes the fields.
import { firstDayOf, monthOf, type Days } from '$lib/domain/statistics/calendar';
import type { DatedList, FormerWorkspace, ImportMark } from '$lib/domain/statistics/stored';

/** `sums` counts the four figures of each day, under the names in SUM_NAMES. */
export type TableName = DatedList | 'sums';

const LETTERS: Record<TableName, string> = {
  sums: 'S',
  referrers: 'R',
  countries: 'G',
  campaigns: 'M',
  destinations: 'U',
  types: 'T',
  systems: 'O',
  browsers: 'B',
  links: 'L',
};
export const SUM_NAMES = { clicks: 'c', uniqueVisitors: 'u', botClicks: 'b', scans: 's' } as const;
export const HEAD_FIELD = 'H';
const IMPORT_FIELD = 'I';
const FORMER_FIELD = 'W';
/** Ends the field of a list that is kept by the month. Its counts stand under the month's first day. */
const MONTHLY = 'm';

/** For one month: each name with days of the month and their counts, in turn. */
export type Table = Map<string, number[]>;

export type HourRow = [hour: number, day: number, clicks: number, uniqueVisitors: number, botClicks: number];

export interface Aggregate {
  /** As they were read, which need not be all. */
  fields: Map<string, string>;
  /** The tables that may have changed since, by field. Null for one that is gone. */
  tables: Map<string, Table | null>;
  /** How often it was folded. So the head changes each time, and tells a fold that another came between. */
  folds: number;
  uniqueVisitors: number;
  botClicks: number;
  lastClickedAt: number;
  /** The last day with clicks that no list by day has, or 0. */
  unlistedUntil: number;
  hours: HourRow[];
  imported: ImportMark | undefined;
  /** Set to store it. */
  former?: FormerWorkspace[];
}

/** A field is a flat JSON list without its brackets, which keeps a link with one click in a smaller allocation. */
function decode<Item>(field = ''): Item[] {
  return JSON.parse(`[${field}]`) as Item[];
}

function encode(items: (string | number)[]): string {
  return JSON.stringify(items).slice(1, -1);
}

function encodeTable(table: Table): string {
  const items: (string | number)[] = [];
  for (const [name, counts] of table) items.push(name, ...counts);
  return encode(items);
}

function toMark(field?: string): ImportMark | undefined {
  const [clicks = 0, dated = 0, latestAt = 0, atLatest = 0] = decode<number>(field);
  return field === undefined ? undefined : { clicks, dated, latestAt, atLatest };
}

export function openAggregate(fields = new Map<string, string>()): Aggregate {
  const [folds = 0, uniqueVisitors = 0, botClicks = 0, lastClickedAt = 0, unlistedUntil = 0, ...flat] =
    decode<number>(fields.get(HEAD_FIELD));
  const rows = Array.from(
    { length: flat.length / 5 },
    (_, index) => flat.slice(5 * index, 5 * index + 5) as HourRow,
  );
  for (const row of rows) row[1] += Math.floor(row[0] / 24);
  return {
    fields,
    tables: new Map(),
    folds,
    uniqueVisitors,
    botClicks,
    lastClickedAt,
    unlistedUntil,
    hours: rows,
    imported: toMark(fields.get(IMPORT_FIELD)),
  };
}

export function formerOf({ fields }: Aggregate): FormerWorkspace[] | undefined {
  const field = fields.get(FORMER_FIELD);
  return field === undefined ? undefined : (JSON.parse(field) as FormerWorkspace[]);
}

/** The fields to write, with null for those to remove. */
export function changedFields(aggregate: Aggregate): [field: string, value: string | null][] {
  const { folds, uniqueVisitors, botClicks, lastClickedAt, unlistedUntil, imported: mark } = aggregate;
  const head = [folds + 1, uniqueVisitors, botClicks, lastClickedAt, unlistedUntil];
  for (const [hour, day, ...sums] of aggregate.hours) head.push(hour, day - Math.floor(hour / 24), ...sums);

  const fields: [string, string | null][] = [[HEAD_FIELD, encode(head)]];
  if (mark) fields.push([IMPORT_FIELD, encode([mark.clicks, mark.dated, mark.latestAt, mark.atLatest])]);
  if (aggregate.former) fields.push([FORMER_FIELD, JSON.stringify(aggregate.former)]);
  for (const [field, table] of aggregate.tables)
    fields.push([field, table?.size ? encodeTable(table) : null]);
  return fields;
}

/** Without a month, the field of what counts for all time only. */
export function fieldOf(name: TableName, month?: number, isMonthly = false): string {
  return `${LETTERS[name]}${month ?? ''}${isMonthly ? MONTHLY : ''}`;
}

/** The month of a field that holds a list by day, and NaN for any other. */
export function monthOfDailyList(field: string): number {
  return /^[A-Z]\d+$/.test(field) && field[0] !== LETTERS.sums ? Number(field.slice(1)) : NaN;
}

export interface TableField {
  field: string;
  /** Undefined for the table of what counts for all time only. */
  month?: number;
  isMonthly: boolean;
}

export function fieldsOf({ fields, tables }: Aggregate, name: TableName): TableField[] {
  const found: TableField[] = [];
  const letter = LETTERS[name];
  function add(field: string): void {
    const month = field.length > 1 ? parseInt(field.slice(1)) : undefined;
    if (tables.get(field) !== null) found.push({ field, month, isMonthly: field.endsWith(MONTHLY) });
  }
  for (const field of fields.keys()) if (field[0] === letter) add(field);
  for (const field of tables.keys()) if (field[0] === letter && !fields.has(field)) add(field);
  return found;
}

export function rowsOf({ fields, tables }: Aggregate, field: string): Iterable<[string, number[]]> {
  if (tables.has(field)) return tables.get(field) ?? [];
  const rows: [string, number[]][] = [];
  for (const item of decode<string | number>(fields.get(field))) {
    if (typeof item === 'string') rows.push([item, []]);
    else rows[rows.length - 1]?.[1].push(item);
  }
  return rows;
}

/** The table, to change it. */
export function tableOf(aggregate: Aggregate, field: string): Table {
  let table = aggregate.tables.get(field);
  if (!table) aggregate.tables.set(field, (table = new Map(rowsOf(aggregate, field))));
  return table;
}

export function addCount(table: Table, name: string, dayOfMonth: number, count: number): void {
  if (count === 0) return;
  const counts = table.get(name);
  if (counts === undefined) return void table.set(name, [dayOfMonth, count]);
  let at = counts.length - 2;
  while (at >= 0 && counts[at] !== dayOfMonth) at -= 2;
  if (at < 0) counts.push(dayOfMonth, count);
  else counts[at + 1] = (counts[at + 1] ?? 0) + count;
}

/** Gives the function that adds to one day's counts. */
export function counterFor(
  aggregate: Aggregate,
  day: number,
  isMonthly = false,
): (name: TableName, entry: string, count: number) => void {
  const month = monthOf(day);
  const dayOfMonth = day - firstDayOf(month) + 1;
  const opened: Partial<Record<TableName, Table>> = {};
  return (name, entry, count) =>
    addCount(
      (opened[name] ??= tableOf(aggregate, fieldOf(name, month, isMonthly))),
      entry,
      dayOfMonth,
      count,
    );
}

export function addHour(aggregate: Aggregate, [hour, day, clicks, uniqueVisitors, botClicks]: HourRow): void {
  const row = aggregate.hours.findLast((each) => each[0] === hour && each[1] === day);
  if (row === undefined) return void aggregate.hours.push([hour, day, clicks, uniqueVisitors, botClicks]);
  row[2] += clicks;
  row[3] += uniqueVisitors;
  row[4] += botClicks;
}

/** Calls `visit` for each count of a table within these days. */
export function eachCount(
  aggregate: Aggregate,
  name: TableName,
  { from, to }: Days,
  visit: (entry: string, day: number, count: number, isMonthly: boolean) => void,
): void {
  for (const { field, month, isMonthly } of fieldsOf(aggregate, name)) {
    const eve = month === undefined ? Infinity : firstDayOf(month) - 1;
    if (eve >= to || eve + 31 < from) continue;
    for (const [entry, counts] of rowsOf(aggregate, field)) {
      for (let at = 0; at < counts.length; at += 2) {
        const day = eve + (counts[at] ?? 0);
        if (day >= from && day <= to) visit(entry, day, counts[at + 1] ?? 0, isMonthly);
      }
    }
  }
}

export const ALL_DAYS: Days = { from: -Infinity, to: Infinity };

/** Adds the tables of an aggregate that was built in memory, with its bots and its last click. */
export function addTables(
  into: Aggregate,
  { tables, botClicks, lastClickedAt, unlistedUntil }: Aggregate,
): void {
  into.unlistedUntil = Math.max(into.unlistedUntil, unlistedUntil);
  into.botClicks += botClicks;
  into.lastClickedAt = Math.max(into.lastClickedAt, lastClickedAt);
  for (const [field, rows] of tables) {
    if (!rows?.size) continue;
    const table = tableOf(into, field);
    for (const [name, counts] of rows) {
      for (let at = 0; at < counts.length; at += 2)
        addCount(table, name, counts[at] ?? 0, counts[at + 1] ?? 0);
    }
  }
}
