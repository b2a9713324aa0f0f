// An .xlsx workbook, as the CSV that its sheet would be saved as. A row's number is its line.
import { LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { errorCode, errorText } from '../../platform/errors';
import type { Upload } from '../../platform/upload';
import { ROW_LENGTH } from '../text/lines';
import type { Text } from '../text/text';
import { openArchive, relationsPath } from '../workbook/archive';
import { readBook, textCollector } from '../workbook/book';
import { openSheet, type Sheet, type SheetRow } from '../workbook/sheet';
import { placesNamed, type Source } from './formats';
import { OTHER_SCHEME, quote } from './values';

const SHEETS_TRIED = 20;
const HEADER_ROWS = 50;
const LINES_AT_ONCE = 4096;
const NO_WORKBOOK = failure(
  'invalid_input',
  'This is a ZIP archive, and no .xlsx workbook. Unpack the archive, or save the sheet as CSV or .xlsx.',
);

function isWholeUrl(cell = ''): boolean {
  return OTHER_SCHEME.test(cell.trim()) && !/…|\.\.\.\s*$/.test(cell);
}

/** Replaces the destination cell's text, such as “Menu”, with the hyperlink behind it. */
function withHyperlink({ cells, links }: SheetRow, urlPlace: number | undefined): string[] {
  const place = urlPlace ?? (cells.some(isWholeUrl) ? -1 : links.findIndex(Boolean));
  const link = links[place];
  return link && !isWholeUrl(cells[place]) ? Object.assign([...cells], { [place]: link }) : cells;
}

/** Stops a little beyond ROW_LENGTH, since a few bytes can name one long text in every cell. */
function csvLine(cells: string[], width: number): string {
  let line = '';
  for (let place = 0; place < Math.max(cells.length, width) && line.length <= ROW_LENGTH; place++) {
    const text = (cells[place] ?? '').replace(/[\r\n]+/g, ' ');
    line += (place > 0 ? ',' : '') + (/[",;|\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  }
  return line;
}

function asCsv(sheet: Sheet, fileBytes: number): Text {
  return async function* (onBytes) {
    let [line, width] = [1, 0];
    let urlPlace: number | undefined;
    for await (const { rows, share } of sheet()) {
      onBytes?.(Math.floor(share * fileBytes));
      let piece = '';
      for (const row of rows) {
        const mayBeHeader = urlPlace === undefined && row.number <= HEADER_ROWS;
        const [named] = mayBeHeader
          ? placesNamed(
              Array.from(row.cells, (cell = '') => cell),
              'url',
            )
          : [];
        // A cell that reads “Link” and has a hyperlink is a destination, not a header.
        const header = named !== undefined && !row.links[named];
        // Each line costs its reader an object, so a long gap goes in pieces.
        for (; row.number - line > LINES_AT_ONCE; line += LINES_AT_ONCE, piece = '')
          yield piece + '\n'.repeat(LINES_AT_ONCE);
        piece +=
          '\n'.repeat(row.number - line) + csvLine(header ? row.cells : withHyperlink(row, urlPlace), width);
        line = row.number;
        if (header) [urlPlace, width] = [named, row.cells.length];
        if (piece.length < ROW_LENGTH) continue;
        yield piece;
        piece = '';
      }
      yield piece;
    }
  };
}

async function openFirstSheet(
  upload: Upload,
  maxBytes: number,
  notes: string[],
  openSource: (text: Text) => Promise<Result<Source>>,
): Promise<Result<Source>> {
  const archive = await openArchive(upload);
  const tooLarge = (what: string, bytes: number): Result<Source> =>
    failure(
      'too_large',
      `Unpacked, ${what} more than ${bytes / 2 ** 20} MB. Split it, or save the sheet as CSV.`,
    );
  if (archive.bytes() > maxBytes) return tooLarge('the workbook has', maxBytes);
  const book = await readBook(archive);
  const kept = [book.textsPath, ...book.sheets.map(({ path }) => relationsPath(path))];
  if (kept.reduce((sum, path) => sum + archive.bytes(path), 0) > LIMITS.workbookTextBytes)
    return tooLarge('the workbook’s texts and hyperlinks have', LIMITS.workbookTextBytes);
  const texts: string[] = [];
  await archive.read(
    book.textsPath,
    textCollector('si', (text) => texts.push(text)),
  );

  let refusal: Result<Source> | undefined;
  for (const { name, path } of book.sheets.slice(0, SHEETS_TRIED)) {
    const source = await openSource(asCsv(await openSheet(archive, book, texts, path), upload.size));
    if (source.ok && book.sheets.length > 1)
      notes.push(`Of the workbook’s ${book.sheets.length} sheets, only ${quote(name)} was read.`);
    if (source.ok)
      return source.value.format.marks
        ? source
        : success({ ...source.value, format: { ...source.value.format, name: 'xlsx' } });
    refusal ??= source;
  }
  return refusal ?? NO_WORKBOOK;
}

/** Opens the first sheet that `openSource` knows. That sheet is read through first, so a damaged one imports nothing. */
export function openWorkbook(...given: Parameters<typeof openFirstSheet>): Promise<Result<Source>> {
  return openFirstSheet(...given).catch((error: unknown) => {
    // A fault of the disk has a code, and one of the file has none or zlib's.
    if (!(errorCode(error) ?? 'Z_').startsWith('Z_')) throw error;
    const cause = errorText(error)
      .split(/\.?\n|\. /)[0]
      ?.slice(0, 100);
    return failure(
      'invalid_input',
      `This workbook or ZIP archive is cut short or damaged (${cause}). Save it again.`,
    );
  });
}
