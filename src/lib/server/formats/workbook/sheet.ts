import { readRelations, type Archive, type Attributes } from './archive';
import { textCollector, type Book } from './book';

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

/** Returns a cell's zero-based column: 27 for `AB12`. */
function columnOf(ref: string): number {
  return [...ref.replace(/[^A-Z]/g, '')].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** Maps cells such as `B2` to their hyperlinks. These are stored after all rows, so it reads the whole sheet. */
async function readHyperlinks(archive: Archive, path: string): Promise<Map<string, string>> {
  const [relations, links] = [await readRelations(archive, path), new Map<string, string>()];
  await archive.read(path, {
    open(name, { ref = '', id = '', location }) {
      const target = name === 'hyperlink' && relations.get(id)?.target;
      const [, column, first, last = first] = (target && /^([A-Z]+)(\d+)(?::[A-Z]+(\d+))?$/.exec(ref)) || [];
      for (let row = Number(first); row <= Math.min(Number(last), MAX_ROWS) && links.size < MAX_ROWS; row++)
        links.set(`${column}${row}`, `${target}${location ? `#${location}` : ''}`);
    },
  });
  return links;
}

export async function openSheet(archive: Archive, book: Book, texts: string[], path: string): Promise<Sheet> {
  const hyperlinks = await readHyperlinks(archive, path);
  return async function* () {
    const rows: SheetRow[] = [];
    let row: SheetRow = { number: 0, cells: [], links: [] };
    let [cell, column]: [Attributes, number] = [{}, -1];
    const put = (list: (string | undefined)[], value?: string): void => {
      if (value && column >= 0 && column < MAX_COLUMNS) list[column] = value;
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
          [row, column] = [{ number, cells: [], links: [] }, -1];
        } else if (name === 'c') {
          [cell, column] = [attributes, attributes.r ? columnOf(attributes.r) : column + 1];
          put(row.links, hyperlinks.get(attributes.r ?? ''));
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
