import type { SkippedRow } from '$lib/domain/transfer/import';
import { readCells, splitCells, type Cells } from '../text/cells';
import { readLines, type Line } from '../text/lines';
import type { Text } from '../text/text';
import { LIST, recognise, TABLE_FORMATS, type Layout, type RawRow, type Source } from './formats';
import { isSkipped } from './types';
import { OTHER_SCHEME } from './values';

const DELIMITERS = [',', ';', '\t', '|'];
const LIKELY_CODE = /^[\p{L}\p{M}\p{Cf}\p{So}\p{Sk}\d_.~@/-]*$/u;
/** As in `https://img.example/w_80,h_60/cat.jpg`, where the comma belongs to the URL. */
const END_OF_A_PATH = /.\/.*\.[a-z]{3,4}$|^-?\d+\.\d+.*\//i;

function isUrl(cell = ''): boolean {
  return (
    OTHER_SCHEME.test(cell.trim()) ||
    /^["'<]?(https?:\/\/\S|([\p{L}\d-]+\.)+\p{L}{2,}(:\d+)?([/?#]|$))/iu.test(cell.trim())
  );
}

/** True for a comment, or for the code fence around text that was copied from Markdown. */
function isComment(cell = ''): boolean {
  return /^\s*(#|```)/.test(cell);
}

/** A table with a header, which may have a title or a `sep=` line above it. */
export function openTable(text: Text, head: Line[], notes: string[]): Source | null {
  let best: { line: number; names: string[]; delimiter: string; layout: Layout } | undefined;
  for (const { line, text: header } of head) {
    const splits = DELIMITERS.map((delimiter) => ({ delimiter, names: splitCells(header, delimiter) ?? [] }));
    if (!isComment(header) && splits.some(({ names }) => names.some((name) => /^\s*https?:\/\//i.test(name))))
      break;
    for (const { delimiter, names } of splits) {
      const layout = recognise(names, TABLE_FORMATS);
      if (layout && layout.places.length > (best?.layout.places.length ?? 0))
        best = { line, names, delimiter, layout };
    }
    if (best && best.layout.places.length > 1) break;
  }
  if (!best) return null;

  const { line: headerLine, names, delimiter, layout } = best;
  if (layout.format.name === 'csv') {
    const read = layout.places.map(([, place]) => names[place]?.trim()).join(', ');
    notes.push(`The header is not that of a known shortener. These columns were read: ${read}.`);
  }
  const urlPlace = layout.places.find(([field]) => field === 'url')?.[1] ?? 0;
  const isRow = (cells: string[]): boolean => cells.length >= names.length && isUrl(cells[urlPlace]);
  const width = names.findLastIndex((name) => name.trim() !== '') + 1;

  const toRaw = ({ line, cells }: Cells): RawRow | SkippedRow | null => {
    if (names.length === 1) cells = [cells.join(delimiter)];
    if (cells[urlPlace]?.trim() === names[urlPlace]?.trim()) return null;
    if (isComment(cells[0]) && !isUrl(cells[urlPlace])) return null;
    if (cells.slice(names.length).some((cell) => cell.trim() !== '')) {
      const message = `The row has ${cells.length} cells, and the header ${width}. Put quotes around a cell that holds the delimiter.`;
      return { line, reason: 'broken_row', message };
    }
    const row: RawRow = { line };
    for (const [field, place] of layout.places) row[field] = cellText(cells[place]);
    if (urlPlace > 0 && urlPlace === cells.length - 1 && cells.length < width)
      row.note = 'The row ends after its destination. Check that it was not cut short.';
    return row;
  };
  return {
    format: layout.format,
    suggestsDayFirst: delimiter === ';',
    read: (onBytes) => mapRows(readCells(readLines(text(onBytes)), { delimiter, isRow }, headerLine), toRaw),
  };
}

/** No header: `url[,code[,title]]`, or the code first. */
export function openList(text: Text, head: Line[]): Source | null {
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
  return { format: LIST, read: (onBytes) => mapRows(readCells(readLines(text(onBytes)), dialect, 0), toRaw) };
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
