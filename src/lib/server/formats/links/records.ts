// Lists of records, and pairs of code and destination, whether they were written as JSON or as YAML.
import { success, type Result } from '$lib/domain/result';
import type { ColumnChoice } from '$lib/domain/transfer/columns';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { parseLooseJson } from '../text/json';
import type { Element } from '../text/json-elements';
import { ROW_LENGTH, tooLong } from '../text/lines';
import type { OnBytes } from '../text/text';
import { chooseLayout, describeColumns } from './columns';
import { JSON_FORMATS, recognise, type Field, type RawRow, type Source } from './formats';

/** The layout is told from this many records. */
export const HEAD_RECORDS = 200;
const MAX_KEYS = 500;
const COUNT = 'numberOfShortURLS';

export interface Records {
  head: Element[];
  /** Whether an element is `"code": destination` rather than an object. */
  arePairs: boolean;
  read(onBytes?: OnBytes): AsyncIterable<Element[]> | Iterable<Element[]>;
}

export function openRecords({ head, arePairs, read }: Records, choice: ColumnChoice): Result<Source> {
  const first = head
    .flatMap((element) => valuesOf(element, arePairs) ?? [])
    .filter((values) => !values.has(COUNT));
  const names = [...new Set(first.flatMap((values) => [...values.keys()]))].slice(0, MAX_KEYS);
  if (names.length === 0) names.push('url');
  const table = { names, rows: first.map((values) => names.map((name) => values.get(name) ?? '')) };
  const layout = chooseLayout(table, JSON_FORMATS, choice);
  if (!layout.ok) return layout;
  const { format, places } = layout.value;
  const decided = places.map(([field, place]): [Field, string] => [field, names[place] ?? '']);
  const isChosen = (field: Field): boolean =>
    Boolean(choice[(field === 'shortUrl' ? 'code' : field) as 'url']);

  /** A record may have keys that the first ones lack, or its own key for the destination. */
  function keysOf(own: string[]): [Field, string][] {
    const kept = decided.filter(([, name]) => own.includes(name));
    const more = recognise(own, [format])
      .places.map(([field, place]): [Field, string] => [field, own[place] ?? ''])
      .filter(
        ([field, name]) => !isChosen(field) && (!names.includes(name) || !/^(code|shortUrl)$/.test(field)),
      )
      .filter(([field, name]) => !kept.some(([taken, key]) => taken === field || key === name));
    return [...kept, ...more];
  }

  // Records leave out different keys, but a file has few such shapes.
  const shapes = new Map<string, [Field, string][]>();
  function toRaw(element: Element): RawRow | SkippedRow | null {
    const { line } = element;
    if (element.text.length > ROW_LENGTH) return tooLong(line);
    const values = valuesOf(element, arePairs);
    if (!values) return { line, reason: 'broken_row', message: 'The entry is not a valid JSON object.' };
    if (values.has(COUNT)) return null;
    const own = [...values.keys()];
    const shape = own.join('\n');
    if (shapes.size > 200) shapes.clear();
    if (!shapes.has(shape)) shapes.set(shape, keysOf(own));
    const row: RawRow = { line };
    for (const [field, name] of shapes.get(shape) ?? []) row[field] = values.get(name);
    return row;
  }

  return success({
    format,
    columns: describeColumns(table, places),
    async *read(onBytes) {
      for await (const elements of read(onBytes)) yield elements.map(toRaw).filter((row) => row !== null);
    },
  });
}

/** An element's values as text, with `{meta: {maxVisits}}` under `meta.maxVisits`. */
export function valuesOf({ text }: Element, isPair: boolean): Map<string, string> | null {
  const whole = isPair ? `{${text}\n}` : text;
  const parsed = parseLooseJson(whole);
  if (!isObject(parsed)) return null;
  const values = new Map<string, string>();
  for (const [name, value] of Object.entries(isPair ? recordOfPair(parsed) : parsed)) {
    if (!isObject(value)) values.set(name, textOf(value));
    else for (const [inner, part] of Object.entries(value)) values.set(`${name}.${inner}`, textOf(part));
  }
  return values;
}

function recordOfPair(pair: Record<string, unknown>): Record<string, unknown> {
  const [key, value] = Object.entries(pair)[0] ?? [];
  return isObject(value) ? { key, ...value } : { code: key, url: value };
}

function textOf(value: unknown): string {
  if (value === null || value === undefined || (Array.isArray(value) && value.length === 0)) return '';
  return typeof value === 'string' ? value.trim() : JSON.stringify(value);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
