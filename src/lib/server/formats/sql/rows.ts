// The rows that a dump's INSERT statements hold.
import { createSqlCutter, type SqlPiece } from './pieces';

export interface SqlRow {
  table: string;
  /** In lower case, as the statement or the table's definition names them. Null if the dump names none. */
  columns: string[] | null;
  /** The inside of its brackets, for `readValues`. */
  text: string;
  line: number;
}

const NAME = '(?:`[^`]*`|"[^"]*"|[\\w$]+)';
const TABLE = `(?:${NAME}\\s*\\.\\s*)?(${NAME})`;
const CREATE = new RegExp(
  `^\\s*create\\s+(?:or\\s+replace\\s+)?table\\s+(?:if\\s+not\\s+exists\\s+)?${TABLE}\\s*$`,
  'i',
);
const INSERT = new RegExp(
  `^\\s*(?:insert|replace)\\s+(?:(?:low_priority|delayed|high_priority|ignore|into)\\s+)*${TABLE}(\\s*values?)?\\s*$`,
  'i',
);
const QUOTED = /'(?:[^'\\]|\\[^])*'/g;
const NOT_A_COLUMN = /^(primary|unique|key|index|fulltext|spatial|constraint|foreign|check)$/i;
const MAX_TABLES = 10_000;

function unquoted(name: string): string {
  return name.replace(/^[`"]|[`"]$/g, '').toLowerCase();
}

function columnsIn(definition: string): string[] {
  const parts = definition
    .replace(QUOTED, '')
    .replace(/\([^()]*\)/g, '')
    .split(',');
  return parts
    .map((part) => /^\s*(`[^`]*`|[^\s]*)/.exec(part)?.[1] ?? '')
    .filter((name) => !NOT_A_COLUMN.test(name))
    .map(unquoted);
}

/** The rows of all tables, some at a time. The last batch is null if the dump ends in the middle of a statement. */
export async function* readSqlRows(parts: AsyncIterable<string>): AsyncIterable<SqlRow[] | null> {
  const cutter = createSqlCutter();
  const defined = new Map<string, string[]>();
  let expects = 'statement' as 'statement' | 'definition' | 'columns' | 'values' | 'row' | 'comma' | 'end';
  let [table, columns] = ['', null as string[] | null];

  function begin(words: string): void {
    const [created, inserted] = words.length > 1000 ? [] : [CREATE.exec(words), INSERT.exec(words)];
    table = unquoted((created ?? inserted)?.[1] ?? '');
    columns = defined.get(table) ?? null;
    expects = created ? 'definition' : inserted?.[2] ? 'row' : inserted ? 'columns' : 'end';
  }

  function takeWords(words: string): void {
    if (expects === 'statement') begin(words);
    else if (expects === 'comma') expects = words === ',' ? 'row' : 'end';
    else if (expects === 'values') expects = /^values?$/i.test(words) ? 'row' : 'end';
  }

  function takeGroup({ text, line }: SqlPiece, rows: SqlRow[]): void {
    if (expects === 'row') rows.push({ table, columns, text, line });
    if (expects === 'columns') columns = columnsIn(text);
    if (expects === 'definition' && defined.size < MAX_TABLES) defined.set(table, columnsIn(text));
    expects = expects === 'row' ? 'comma' : expects === 'columns' ? 'values' : 'end';
  }

  function rowsIn(pieces: SqlPiece[]): SqlRow[] {
    const rows: SqlRow[] = [];
    for (const piece of pieces) {
      if (piece.kind === 'group') takeGroup(piece, rows);
      else if (piece.kind === 'words') takeWords(piece.text.trim());
      else expects = 'statement';
    }
    return rows;
  }

  for await (const part of parts) yield rowsIn(cutter.push(part));
  const { pieces, isCutShort } = cutter.end();
  yield rowsIn(pieces);
  if (isCutShort || ['columns', 'values', 'row'].includes(expects)) yield null;
}

const VALUE =
  /\s*(?:(?:_\w+\s*|n(?='))?(?:'([^'\\]*(?:(?:\\[^]|'')[^'\\]*)*)'|"([^"\\]*(?:(?:\\[^]|"")[^"\\]*)*)"|0x([\da-f]*)|x'([\da-f]*)')|unhex\('([\da-f]*)'\)|(null)|([\d.e+-]+))\s*(?:,|$)/iy;
const ESCAPES: Record<string, string> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

function unescaped(text: string, quote: string, doubled: RegExp): string {
  if (!text.includes('\\') && !text.includes(quote)) return text;
  return text.replace(doubled, (pair, escaped?: string) =>
    escaped === undefined ? pair.charAt(0) : (ESCAPES[escaped] ?? escaped),
  );
}

/** A row's values as text, with null for NULL. Null if one of them is anything but a literal. */
export function readValues(text: string): (string | null)[] | null {
  const values: (string | null)[] = [];
  for (VALUE.lastIndex = 0; VALUE.lastIndex < text.length;) {
    const found = VALUE.exec(text);
    if (found === null) return null;
    const [, single, double, hex, quotedHex, calledHex, , number] = found;
    const bytes = hex ?? quotedHex ?? calledHex;
    if (single !== undefined) values.push(unescaped(single, "'", /\\([^])|''/g));
    else if (double !== undefined) values.push(unescaped(double, '"', /\\([^])|""/g));
    else values.push(bytes === undefined ? (number ?? null) : Buffer.from(bytes, 'hex').toString());
  }
  return values;
}
