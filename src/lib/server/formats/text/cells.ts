import type { SkippedRow } from '$lib/domain/transfer/import';
import { ROW_LENGTH, tooLong, type Line } from './lines';

// CSV libraries follow a stray quote into the rows after it. This reader goes line by line, so it can go back.

export interface Cells {
  line: number;
  cells: string[];
}

export interface Dialect {
  delimiter: string;
  /** Whether these cells make a row of their own, and so do not continue a quoted cell. */
  isRow(cells: string[]): boolean;
}

const LINES_PER_ROW = 50;

/** Splits a line into cells, or returns null if a quote is left open. A quote inside a cell is plain text. */
export function splitCells(text: string, delimiter: string): string[] | null {
  if (!text.includes('"')) return text.split(delimiter);
  const endOfCell = (from: number): number => {
    const end = text.indexOf(delimiter, from);
    return end < 0 ? text.length : end;
  };
  const cells: string[] = [];
  for (let at = 0; at <= text.length;) {
    let open = at;
    while (text[open] === ' ') open++;
    let end = endOfCell(at);
    let cell = text.slice(at, end);
    if (text[open] === '"') {
      const close = closingQuote(text, open, delimiter);
      if (close < 0) return null;
      end = endOfCell(close);
      const after = text.slice(close + 1, end).trim();
      cell =
        after === '' || after.endsWith('"') ? unquote(text.slice(open, end).trim()) : text.slice(at, end);
    }
    cells.push(cell);
    at = end + 1;
  }
  return cells;
}

/** Steps over doubled quotes. Only where that leaves the cell unfinished is `\"` the escape of a database dump. */
function closingQuote(text: string, open: number, delimiter: string): number {
  let close = text.indexOf('"', open + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  if (close >= 0 && (text[close + 1] ?? delimiter) === delimiter) return close;

  for (let at = text.indexOf('"', open + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    const next = text[at + 1] ?? delimiter;
    if (text[at - 1] === '\\' && next !== delimiter) {
      if (next !== '"' || (text[at + 2] ?? delimiter) === delimiter) continue;
    }
    if (next !== '"') return at;
    at++;
  }
  return -1;
}

function unquote(cell: string): string {
  const inner = cell.slice(1, -1);
  return inner.includes('""') ? inner.replaceAll('""', '"') : inner.replaceAll('\\"', '"');
}

/** The rows after line `after`, without the empty ones. */
export async function* readCells(
  batches: AsyncIterable<Line[]>,
  dialect: Dialect,
  after: number,
): AsyncIterable<(Cells | SkippedRow)[]> {
  let waiting: Line[] = [];
  const take = (keep: number): (Cells | SkippedRow)[] => {
    const rows: (Cells | SkippedRow)[] = [];
    let at = 0;
    for (; at < waiting.length - keep; at++) {
      const { line, text } = waiting[at] as Line;
      if (line <= after) continue;
      if (text.length > ROW_LENGTH) {
        rows.push(tooLong(line));
        continue;
      }
      let cells = splitCells(text, dialect.delimiter);
      if (cells === null) {
        const joined = join(text, waiting.slice(at + 1, at + LINES_PER_ROW), dialect);
        cells = joined?.cells ?? null;
        at += joined?.extraLines ?? 0;
      }
      if (cells === null) rows.push({ line, reason: 'broken_row', message: 'A quote is never closed.' });
      else if (cells.some((cell) => cell.trim() !== '')) rows.push({ line, cells });
    }
    waiting = waiting.slice(at);
    return rows;
  };
  for await (const batch of batches) {
    waiting = waiting.concat(batch);
    yield take(LINES_PER_ROW);
  }
  yield take(0);
}

function join(first: string, next: Line[], dialect: Dialect): { cells: string[]; extraLines: number } | null {
  let whole = first;
  for (const [index, { text }] of next.entries()) {
    whole += `\n${text}`;
    if (whole.length > ROW_LENGTH) return null;
    if (dialect.isRow(splitCells(text, dialect.delimiter) ?? text.split(dialect.delimiter))) return null;
    const cells = text.includes('"') ? splitCells(whole, dialect.delimiter) : null;
    if (cells) return { cells, extraLines: index + 1 };
  }
  return null;
}
