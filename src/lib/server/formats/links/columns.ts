// Decides what each column of a table, or each key of a list of records, becomes.
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { NO_COLUMN, type ColumnChoice, type FileColumn } from '$lib/domain/transfer/columns';
import {
  placesNamed,
  plainName,
  recognise,
  reportedName,
  type Field,
  type Format,
  type Layout,
} from './formats';
import { isUrl, LIKELY_CODE, quote, readCount } from './values';

/** A file's column names, and its first rows. */
export interface Table {
  names: string[];
  rows: string[][];
}

type Places = Map<Field, number>;
type Role = keyof ColumnChoice;

const ROLES = { url: 'the destination', code: 'the code', title: 'the title' };
const NAMES_LISTED = 20;
/** These names are as common for other things, so the values must bear them out. */
const VAGUE_CODES = ['address', 'key'];
const VAGUE_SHORT_URLS = ['link', 'source', 'from', 'path'];

function valuesAt({ rows }: Table, place: number): string[] {
  return rows.map((row) => row[place]?.trim() ?? '').filter((value) => value !== '');
}

function mostly(table: Table, place: number, test: (value: string) => boolean): boolean {
  const values = valuesAt(table, place);
  return values.filter(test).length > values.length / 2;
}

function isAddress(value: string): boolean {
  return /^\^?\//.test(value) || (isUrl(value) && value.includes('/'));
}

function isStatus(value: string): boolean {
  return /^(30[1-8]|40[0-4]|410|418|451|50[0-4])$/.test(String(readCount(value)));
}

function listed(names: string[]): string {
  const named = names.filter((name) => name.trim() !== '');
  const shown = named.slice(0, NAMES_LISTED).map((name) => quote(name.trim()));
  return shown.join(', ') + (named.length > NAMES_LISTED ? ' and more' : '');
}

/** A refusal that asks for the column of this role. */
export function askFor(role: Role, cause: string): Failure {
  const none = role === 'url' ? '' : `, or ${NO_COLUMN} for none`;
  const how = `Choose the column of ${ROLES[role]} with ${role}_column (--${role}-column): its name or number${none}.`;
  return failure('invalid_input', `${cause} ${how}`, `${role}_column`);
}

function placeChosen({ names }: Table, chosen: string): number {
  const exact = names.findIndex((name) => name.trim() === chosen);
  if (exact >= 0) return exact;
  if (/^\d+$/.test(chosen)) return Number(chosen) <= names.length ? Number(chosen) - 1 : -1;
  return names.findIndex((name) => plainName(name) !== '' && plainName(name) === plainName(chosen));
}

/** Asks if some row has different values in two of these columns. */
function askBetween(table: Table, role: Role, places: number[]): Failure | null {
  const differ = table.rows.some(
    (row) => new Set(places.map((at) => row[at]?.trim()).filter(Boolean)).size > 1,
  );
  const names = listed(places.map((place) => table.names[place] ?? ''));
  return differ ? askFor(role, `Each of ${names} could be ${ROLES[role]}.`) : null;
}

function guessUrl(table: Table, format: Format, free: (field: Field) => number[]): Result<number> {
  const named = free('url');
  const withUrls = named.filter((place) => mostly(table, place, isUrl));
  // Beside another destination, `link` is the short link.
  const likely = withUrls.filter((place) => plainName(table.names[place] ?? '') !== 'link');
  const place = format.marks ? named[0] : (withUrls[0] ?? named[0]);
  if (place === undefined)
    return askFor('url', `The file is in no known format, and has these columns: ${listed(table.names)}.`);
  return (format.marks ? null : askBetween(table, 'url', likely)) ?? success(place);
}

function guessCode(
  table: Table,
  format: Format,
  places: Places,
  free: (field: Field) => number[],
): Failure | null {
  const nameAt = (place = -1): string => plainName(table.names[place] ?? '');
  const either = (place: number, other: string): Failure =>
    askFor('code', `${quote(table.names[place]?.trim())} could be the code, or ${other}.`);
  const isPair =
    !/^(url|link|href)$/.test(nameAt(places.get('url'))) && !table.names.some((name) => /medium/i.test(name));
  const short = free('shortUrl').find(
    (place) =>
      !VAGUE_SHORT_URLS.includes(nameAt(place)) ||
      mostly(table, place, isAddress) ||
      ((isPair || nameAt(place) !== 'source') && mostly(table, place, (value) => LIKELY_CODE.test(value))),
  );
  if (short !== undefined && !isPair && nameAt(short) === 'source' && mostly(table, short, isUrl))
    return either(short, 'where the link was found');
  if (short !== undefined) places.set('shortUrl', short);

  const codes: number[] = [];
  for (const place of free('code')) {
    const values = valuesAt(table, place);
    const isMark = format.marks?.split(' ').includes(nameAt(place));
    if (!isMark && nameAt(place) === 'code' && values.length > 0 && values.every(isStatus)) {
      const hasOtherCode = short !== undefined || free('code').length > 1;
      if (!hasOtherCode && new Set(values).size === values.length)
        return either(place, 'the status of the redirect');
      places.set('redirectStatus', place);
    } else if (
      isMark ||
      !VAGUE_CODES.includes(nameAt(place)) ||
      mostly(table, place, (value) => LIKELY_CODE.test(value))
    )
      codes.push(place);
  }
  if (codes[0] !== undefined) places.set('code', codes[0]);
  const name = free('title').find((place) => nameAt(place) === 'name');
  if (codes.length === 0 && short === undefined && name !== undefined)
    if (mostly(table, name, (value) => /^[\p{Ll}\d_-]+$/u.test(value))) return either(name, 'the title');
  return format.marks ? null : askBetween(table, 'code', codes);
}

/** Takes the caller's choice first, and judges the other columns by their names and values. */
export function chooseLayout(table: Table, formats: Format[], choice: ColumnChoice): Result<Layout> {
  const { format, places: byName } = recognise(table.names, formats);
  const places: Places = new Map();
  const free = (field: Field): number[] =>
    placesNamed(table.names, field).filter((place) => ![...places.values()].includes(place));

  for (const role of ['url', 'code', 'title'] as const) {
    const chosen = choice[role];
    if (!chosen || (chosen === NO_COLUMN && role !== 'url')) continue;
    const place = placeChosen(table, chosen);
    if (place < 0)
      return askFor(role, `The file has no column ${quote(chosen)}, only ${listed(table.names)}.`);
    if (role !== 'title' && [...places.values()].includes(place))
      return askFor(role, `${quote(chosen)} is already the destination.`);
    places.set(
      role === 'code' && (format.isRules || mostly(table, place, isAddress)) ? 'shortUrl' : role,
      place,
    );
  }
  if (!choice.url) {
    const url = guessUrl(table, format, free);
    if (!url.ok) return url;
    places.set('url', url.value);
  }
  for (const place of [...free('status'), ...(format.name === 'wordpress' ? free('code') : [])])
    if (mostly(table, place, isStatus)) places.set('redirectStatus', place);
  const question = choice.code ? null : guessCode(table, format, places, free);
  if (question) return question;

  const decided: Field[] = ['url', 'code', 'shortUrl'];
  if (choice.code) decided.push('customUrls');
  if (choice.title) decided.push('title');
  for (const [field] of byName) {
    const [place] = free(field);
    if (place !== undefined && !places.has(field) && !decided.includes(field)) places.set(field, place);
  }
  return success({ format, places: [...places] });
}

/** Each column with what it becomes, for the caller to check. */
export function describeColumns(table: Table, places: Layout['places']): FileColumn[] {
  const hasCode = places.some(([field]) => field === 'code');
  const cut = (text = ''): string => text.trim().slice(0, LIMITS.importSampleLength).toWellFormed();
  return table.names.slice(0, LIMITS.importColumnsListed).map((name, place) => ({
    name: cut(name) || String(place + 1),
    fields: places
      .filter(([, at]) => at === place)
      .map(([field]) => (field === 'shortUrl' && !hasCode ? 'code' : reportedName(field))),
    values: table.rows.slice(0, LIMITS.importSample).map((row) => cut(row[place])),
  }));
}
