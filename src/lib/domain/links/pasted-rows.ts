// Lines that come from a spreadsheet, whose results go back beside them.
import { LIMITS } from '../limits';
import { parseTypedUrl } from '../urls/destinations/typed-url';
import type { BulkItem, CreatedLink } from './responses';

export interface PastedRow {
  url: string;
  title?: string;
}

/** `line` counts from 0, and counts blank lines too. */
export type PastedItem = BulkItem & { line: number };

/** What the home form made: one link, or a list with its CSV. */
export interface Shortened {
  link?: CreatedLink;
  items?: PastedItem[];
  csv?: string;
}

/** A title such as Node.js passes for a host, so the cell that looks most like a URL is taken. */
const SIGNS_OF_A_URL = [/^([a-z][a-z\d+.-]*:\/\/|(mailto|tel|sms|magnet):\S)/i, /^www\.|\//i, /./];

function cellsOf(line: string): string[] {
  return line
    .split('\t')
    .map((cell) => (/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell).trim());
}

/** Which cell looks most like a URL, and by which of the signs. */
function likeliest(cells: string[]): { column: number; sign: number } | undefined {
  for (const [sign, pattern] of SIGNS_OF_A_URL.entries()) {
    // A cell with a scheme is meant as the URL even when it is a faulty one.
    const column = cells.findIndex((cell) => pattern.test(cell) && (sign === 0 || parseTypedUrl(cell).ok));
    if (column >= 0) return { column, sign };
  }
  return undefined;
}

/**
 * Reads pasted lines. Of tab-separated cells, one column holds the URLs, and the first of the others is the title.
 * The column is chosen once, so that a title such as Booking.com is never taken for a URL that is missing.
 */
export function readRows(lines: string[]): PastedRow[] {
  const table = lines.map(cellsOf);
  const guesses = table.map(likeliest);
  const votes: number[] = [];
  for (const [index, guess] of guesses.entries()) {
    if (guess && lines[index]?.includes('\t'))
      votes[guess.column] = (votes[guess.column] ?? 0) + (SIGNS_OF_A_URL.length - guess.sign) ** 3;
  }
  const chosen = votes.indexOf(votes.reduce((most, each) => Math.max(most, each), 0));

  return table.map((cells, index) => {
    const guess = guesses[index];
    // A row whose first cells are empty has lost them when its line was trimmed.
    const isShifted =
      guess && guess.sign <= (cells.length <= chosen ? 1 : 0) && !parseTypedUrl(cells[chosen] ?? '').ok;
    const column = isShifted ? guess.column : chosen;
    if (column < 0) return { url: cells.filter(Boolean).join(' ') };
    const title = cells.find((cell, at) => cell && at !== column);
    return {
      url: cells[column] ?? '',
      ...(title && { title: title.slice(0, LIMITS.titleLength).replace(/\p{Cs}$/u, '') }),
    };
  });
}

/** Returns one entry for each pasted line up to the last item, with undefined for a blank line. */
export function lineForLine(items: PastedItem[]): (PastedItem | undefined)[] {
  const byLine = new Map(items.map((item) => [item.line, item]));
  return Array.from({ length: (items.at(-1)?.line ?? -1) + 1 }, (_, line) => byLine.get(line));
}
