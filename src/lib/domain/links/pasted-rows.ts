// Lines that come from a spreadsheet, whose results go back beside them.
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

/** Reads a pasted line. If it has tab-separated cells, one is the URL and the first of the others is the title. */
export function readRow(line: string): PastedRow {
  if (!line.includes('\t')) return { url: line };
  const cells = line
    .split('\t')
    .map((cell) => (/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell).trim())
    .filter(Boolean);
  for (const sign of SIGNS_OF_A_URL) {
    // A cell with a scheme is meant as the URL even when it is a faulty one.
    const url = cells.find(
      (cell) => sign.test(cell) && (sign === SIGNS_OF_A_URL[0] || parseTypedUrl(cell).ok),
    );
    if (url !== undefined) return { url, title: cells.find((cell) => cell !== url) };
  }
  return { url: cells.join(' ') };
}

/** Returns one entry for each pasted line up to the last item, with undefined for a blank line. */
export function lineForLine(items: PastedItem[]): (PastedItem | undefined)[] {
  const byLine = new Map(items.map((item) => [item.line, item]));
  return Array.from({ length: (items.at(-1)?.line ?? -1) + 1 }, (_, line) => byLine.get(line));
}
