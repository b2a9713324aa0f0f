// A sheet lists its hyperlinks after all its rows. One may cover a whole column, so each is kept as its range.
import { LIMITS } from '$lib/domain/limits';
import { readRelations, type Archive } from './archive';

const MAX_HYPERLINKS = 1_048_576;
const RANGE = /^([A-Z]+)(\d+)(?::[A-Z]+(\d+))?$/;

interface Hyperlink {
  firstRow: number;
  lastRow: number;
  address: string;
}

/** Starts a pass over the sheet. The function that it returns must be asked for rows in ascending order. */
export type Hyperlinks = () => (column: number, row: number) => string | undefined;

/** Returns a cell's zero-based column: 27 for `AB12`. */
export function columnOf(ref: string): number {
  return [...ref.replace(/[^A-Z]/g, '')].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** Where ranges overlap, the one that starts last wins. */
function finderOf(sorted: Hyperlink[]): (row: number) => string | undefined {
  const started: Hyperlink[] = [];
  let next = 0;
  return (row) => {
    for (let link; (link = sorted[next]) && link.firstRow <= row; next++) started.push(link);
    while ((started.at(-1)?.lastRow ?? row) < row) started.pop();
    return started.at(-1)?.address;
  };
}

export async function readHyperlinks(archive: Archive, path: string, width: number): Promise<Hyperlinks> {
  const relations = await readRelations(archive, path);
  const columns = Array.from({ length: width }, (): Hyperlink[] => []);
  let [count, characters] = [0, 0];
  await archive.read(path, {
    open(name, { ref = '', id = '', location = '' }) {
      const target = name === 'hyperlink' && relations.get(id)?.target;
      const [, column, first, last = first] = (target && RANGE.exec(ref)) || [];
      if (!target || !column) return;
      if (++count > MAX_HYPERLINKS || (characters += location.length) > LIMITS.workbookTextBytes)
        throw new Error('a sheet has too many hyperlinks');
      const address = location ? `${target}#${location}` : target;
      columns[columnOf(column)]?.push({ firstRow: Number(first), lastRow: Number(last), address });
    },
  });
  for (const links of columns) links.sort((one, other) => one.firstRow - other.firstRow);
  return () => {
    const finders = columns.map(finderOf);
    return (column, row) => finders[column]?.(row);
  };
}
