import { ROW_LENGTH } from '../text/lines';
import type { Archive, Attributes } from './archive';
import { textCollector, type Book } from './book';
import { columnOf, readHyperlinks } from './hyperlinks';

/** Excel's own limit. Cells further right than any export's are passed over. */
const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 256;
const HYPERLINK_FORMULA = /^\s*HYPERLINK\(\s*"((?:[^"]|"")*)"\s*[,;)]/i;

export interface SheetRow {
  /** From 1. */
  number: number;
  cells: string[];
  /** The address behind each cell that has one. */
  links: (string | undefined)[];
}

/** Each call is a pass over the sheet. With its rows comes the share that is read, from 0 to 1. */
export type Sheet = () => AsyncIterable<{ rows: SheetRow[]; share: number }>;

export async function openSheet(archive: Archive, book: Book, texts: string[], path: string): Promise<Sheet> {
  const hyperlinks = await readHyperlinks(archive, path, MAX_COLUMNS);
  return async function* () {
    const rows: SheetRow[] = [];
    const hyperlinkAt = hyperlinks();
    let row: SheetRow = { number: 0, cells: [], links: [] };
    let characters = 0;
    let [cell, column]: [Attributes, number] = [{}, -1];
    // What a row holds beyond ROW_LENGTH is dropped, since the row is refused for its length anyway.
    const put = (list: (string | undefined)[], value?: string): void => {
      if (!value || column < 0 || column >= MAX_COLUMNS || characters > ROW_LENGTH) return;
      list[column] = value;
      if (list === row.cells) characters += value.length;
    };
    const valueOf = (text: string): string | undefined => {
      if (cell.t === 's') return texts[Number(text)];
      if (cell.t === 'b') return text === '1' ? 'TRUE' : 'FALSE';
      return (cell.t ?? 'n') === 'n' ? book.show(text, Number(cell.s ?? 0)) : text;
    };
    const inline = textCollector('is', (text) => put(row.cells, text));

    for await (const share of archive.walk(path, {
      open(name, attributes) {
        inline.open(name, attributes);
        if (name === 'row') {
          const number = Math.max(Math.min(Number(attributes.r) || 0, MAX_ROWS), row.number + 1);
          [row, column, characters] = [{ number, cells: [], links: [] }, -1, 0];
        } else if (name === 'c') {
          [cell, column] = [attributes, attributes.r ? columnOf(attributes.r) : column + 1];
          put(row.links, hyperlinkAt(column, row.number));
        }
      },
      close(name, text) {
        inline.close(name, text);
        if (name === 'v') put(row.cells, valueOf(text));
        else if (name === 'f') put(row.links, HYPERLINK_FORMULA.exec(text)?.[1]?.replaceAll('""', '"'));
        else if (name === 'row' && row.cells.length + row.links.length > 0) rows.push(row);
      },
    }))
      yield { rows: rows.splice(0), share };
  };
}
