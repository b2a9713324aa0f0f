import { success, type Result } from '$lib/domain/result';
import type { ColumnChoice } from '$lib/domain/transfer/columns';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { readCells, splitCells, type Cells } from '../text/cells';
import { readLines, type Line } from '../text/lines';
import type { Text } from '../text/text';
import { askFor, chooseLayout, describeColumns } from './columns';
import { LIST, recognise, TABLE_FORMATS, type Layout, type RawRow, type Source } from './formats';
import { isSkipped } from './types';
import { isUrl, LIKELY_CODE } from './values';

const DELIMITERS = [',', ';', '\t', '|'];
/** As in `https://img.example/w_80,h_60/cat.jpg`, where the comma belongs to the URL. */
const END_OF_A_PATH = /.\/.*\.[a-z]{3,4}$|^-?\d+\.\d+.*\//i;

/** True for a comment, or for the code fence around text that was copied from Markdown. */
function isComment(cell = ''): boolean {
  return /^\s*(#|```)/.test(cell);
}

/** Line 0 stands for a table without a header, whose names are numbers. */
interface Header {
  line: number;
  names: string[];
  delimiter: string;
}

/** The line that names a destination. It may have a title or a `sep=` line above it. */
function knownHeader(head: Line[]): Header | undefined {
  let best: Header | undefined;
  let most = 0;
  for (const { line, text: header } of head) {
    const splits = DELIMITERS.map((delimiter) => ({ delimiter, names: splitCells(header, delimiter) ?? [] }));
    if (!isComment(header) && splits.some(({ names }) => names.some((name) => /^\s*https?:\/\//i.test(name))))
      break;
    for (const { delimiter, names } of splits) {
      const { places } = recognise(names, TABLE_FORMATS);
      const known = new Set(places.map(([, place]) => place)).size;
      if (known > most && places.some(([field]) => field === 'url'))
        [best, most] = [{ line, names, delimiter }, known];
    }
    if (most > 1) break;
  }
  return best;
}

/** A row of words right above the first row with a URL, and at least as wide. */
function unknownHeader(head: Line[]): Header | undefined {
  const filled = head.filter(({ text }) => /[\p{L}\d]/u.test(text));
  const headers = DELIMITERS.flatMap((delimiter) => {
    const rows = filled.map(({ text }) => splitCells(text, delimiter) ?? []);
    const first = rows.findIndex((cells) => cells.some((cell) => isUrl(cell)));
    const [names = [], cells = [], line = 0] = [rows[first - 1], rows[first], filled[first - 1]?.line];
    const words = names.filter((name) => /\p{L}/u.test(name));
    const isHeader = words.length > 1 && cells.length > 1 && names.length >= cells.length;
    return isHeader && !words.some((name) => /:\S|^\s*\//.test(name)) ? { line, names, delimiter } : [];
  });
  return headers.sort((one, other) => other.names.length - one.names.length)[0];
}

function rowsBelow(head: Line[], { line, delimiter }: Omit<Header, 'names'>): string[][] {
  return head
    .filter((each) => each.line > line && /[\p{L}\d]/u.test(each.text))
    .map(({ text }) => splitCells(text, delimiter)?.map((cell) => cellText(cell)) ?? []);
}

/** A table whose header names a destination. */
export function openTable(text: Text, head: Line[], choice: ColumnChoice): Result<Source> | null {
  const header = knownHeader(head);
  return header ? openColumns(text, head, header, choice) : null;
}

function openColumns(text: Text, head: Line[], header: Header, choice: ColumnChoice): Result<Source> {
  const { line: headerLine, names, delimiter } = header;
  const table = { names, rows: rowsBelow(head, header).filter((cells) => cells.join() !== names.join()) };
  const chosen = chooseLayout(table, headerLine > 0 ? TABLE_FORMATS : [LIST], choice);
  if (!chosen.ok) return chosen;
  const layout = chosen.value;
  const urlPlace = layout.places.find(([field]) => field === 'url')?.[1] ?? 0;
  const isRow = (cells: string[]): boolean => cells.length >= names.length && isUrl(cells[urlPlace]);
  const width = names.findLastIndex((name) => name.trim() !== '') + 1;

  const toRaw = ({ line, cells }: Cells): RawRow | SkippedRow | null => {
    if (names.length === 1) cells = [cells.join(delimiter)];
    if (headerLine > 0 && names[urlPlace] && cells[urlPlace]?.trim() === names[urlPlace].trim()) return null;
    if (isComment(cells[0]) && !isUrl(cells[urlPlace])) return null;
    if (headerLine > 0 && cells.slice(names.length).some((cell) => cell.trim() !== '')) {
      const message = `The row has ${cells.length} cells, and the header ${width}. Put quotes around a cell that holds the delimiter.`;
      return { line, reason: 'broken_row', message, url: cells.find((cell) => isUrl(cell))?.trim() };
    }
    const row: RawRow = { line };
    for (const [field, place] of layout.places) row[field] = cellText(cells[place]);
    if (urlPlace > 0 && urlPlace === cells.length - 1 && cells.length < width)
      row.note = 'The row ends after its destination. Check that it was not cut short.';
    return row;
  };
  return success({
    format: layout.format,
    columns: describeColumns(table, layout.places),
    suggestsDayFirst: delimiter === ';',
    read: (onBytes) => mapRows(readCells(readLines(text(onBytes)), { delimiter, isRow }, headerLine), toRaw),
  });
}

/** A table with a header in unknown words, or with none: `url[,code[,title]]`, or the code first. */
export function openList(text: Text, head: Line[], choice: ColumnChoice): Result<Source> | null {
  const header = unknownHeader(head);
  if (header) return openColumns(text, head, header, choice);
  const ways = [0, 1].flatMap((urlPlace) =>
    DELIMITERS.map((delimiter) => {
      const rows = head.map((line) => splitCells(line.text, delimiter) ?? []);
      const links = rows.filter((cells) => isUrl(cells[urlPlace]));
      const withCode = links.filter((cells) => {
        const code = cells[1 - urlPlace]?.trim() ?? '?';
        return LIKELY_CODE.test(code) && !(urlPlace === 0 && delimiter === ',' && END_OF_A_PATH.test(code));
      });
      const named = withCode.filter((cells) => cells[1 - urlPlace]?.trim()).length;
      return { urlPlace, delimiter, links: links.length, named, score: withCode.length + links.length };
    }),
  );
  const { urlPlace, delimiter, links, named } = ways.reduce((best, way) =>
    way.score > best.score ? way : best,
  );
  const filled = head.filter((line) => /[\p{L}\d]/u.test(line.text) && !/^\s*(#|"?sep=)/i.test(line.text));
  if (links === 0 || links < (filled.length - 2) / 2) return null;

  const rows = rowsBelow(filled, { line: 0, delimiter });
  const names = Array.from({ length: Math.max(...rows.map((cells) => cells.length)) }, (_, at) =>
    String(at + 1),
  );
  const usual: Layout['places'] = [
    ['url', urlPlace],
    ['code', 1 - urlPlace],
    ['title', 2],
  ];
  const isUsually = (test: (cell: string) => boolean): boolean =>
    rows.filter((cells) => test(cells[1 - urlPlace] ?? '')).length > rows.length / 2;
  if (!choice.url && isUsually((cell) => /^https?:\/\//i.test(cell)))
    return askFor('url', 'The file has no header, and two columns of URLs.');
  if (!choice.code && isUsually((cell) => /\S\s+\S/.test(cell)))
    return askFor(
      'code',
      `The file has no header, and column ${2 - urlPlace} could be the code, or the title.`,
    );
  const given = Object.entries(choice).filter(([, column]) => column);
  if (given.length > 0) {
    const rest = usual
      .map(([field, place]) => [field, String(place + 1)])
      .filter(([, column = '']) => names.includes(column) && !Object.values(choice).includes(column));
    const all = Object.fromEntries([...rest, ...given]) as ColumnChoice;
    return openColumns(text, filled, { line: 0, names, delimiter }, all);
  }

  const toRaw = ({ line, cells }: Cells): RawRow | null => {
    if (isComment(cells[0]) || (line === 1 && /^sep=/i.test(cells[0] ?? ''))) return null;
    const [url, code] = [cellText(cells[urlPlace]), cellText(cells[1 - urlPlace])];
    const whole = cells.join(delimiter).trim();
    // In a list that is mostly bare URLs, what cannot be a code is part of the URL.
    if (
      urlPlace === 0 &&
      named <= links / 2 &&
      /[=&?#%+:]|.\/./.test(code) &&
      !isUrl(code) &&
      !/\s/.test(whole)
    )
      return { line, url: whole, note: `The “${delimiter}” was taken as part of the URL.` };
    const title = cells.slice(2, cells.findLastIndex((cell) => cell.trim() !== '') + 1).join(delimiter);
    const row: RawRow = { line, url, code, title: cellText(title) };
    if (delimiter === ',' && /[=@][\d.-]+$/.test(url.slice(-30)) && /^[\d.-]+$/.test(code))
      row.note = `“${code}” was taken as the code. If it is part of the URL, put quotes around the URL.`;
    return row;
  };
  const dialect = { delimiter, isRow: (cells: string[]) => isUrl(cells[urlPlace]) };
  return success({
    format: LIST,
    columns: describeColumns({ names, rows }, usual),
    read: (onBytes) => mapRows(readCells(readLines(text(onBytes)), dialect, 0), toRaw),
  });
}

async function* mapRows(
  batches: AsyncIterable<(Cells | SkippedRow)[]>,
  toRaw: (cells: Cells) => RawRow | SkippedRow | null,
): AsyncIterable<(RawRow | SkippedRow)[]> {
  for await (const batch of batches)
    yield batch.map((row) => (isSkipped(row) ? row : toRaw(row))).filter((row) => row !== null);
}

/** Unwraps a cell such as `="007"`, which is how a spreadsheet is told to keep text. */
function cellText(cell = ''): string {
  const text = cell.trim();
  return /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
}
