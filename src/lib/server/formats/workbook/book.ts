// What a workbook's sheets share: their names, their texts, and how numbers are shown.
import { DAY_MS, SECOND_MS } from '$lib/domain/time';
import { joinText, readRelations, relationsPath, type Archive, type XmlHandlers } from './archive';

/** Spreadsheets count days from 1899-12-30, and old ones on a Mac from 1904. */
const SERIAL_OF_1970 = { 1900: 25_569, 1904: 24_107 };
/** Excel allows no more styles, and no longer number format. */
const MAX_STYLES = 65_536;
const MAX_FORMAT_LENGTH = 255;
/** For each of the files that list a workbook's parts. */
const MAX_LIST_BYTES = 4 * 2 ** 20;
const BUILT_IN_DATE = /^(1[4-7]|22|2[7-9]|3[0-16]|5[0-8])$/;

export interface Book {
  sheets: { name: string; path: string }[];
  textsPath: string;
  /** A number as a cell of this style shows it, where that matters: a date, or a code such as 007. */
  show(number: string, style: number): string;
}

/** Collects the text of each `element`, without the phonetic hints of Japanese. */
export function textCollector(element: string, onText: (text: string) => void): Required<XmlHandlers> {
  let [whole, isHint] = ['', false];
  return {
    open(name) {
      if (name === element) whole = '';
      if (name === 'rPh') isHint = true;
    },
    close(name, text) {
      if (name === 't' && !isHint) whole = joinText(whole, text);
      if (name === 'rPh') isHint = false;
      if (name === element)
        onText(whole.replace(/_x([\dA-F]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
    },
  };
}

async function readNumberFormats(archive: Archive, path: string): Promise<string[]> {
  const [custom, formats] = [new Map<string, string>(), [] as string[]];
  let isOfCells = false;
  await archive.read(path, {
    open(name, { numFmtId = '', formatCode = '' }) {
      if (
        name === 'numFmt' &&
        custom.size < MAX_STYLES &&
        numFmtId.length + formatCode.length <= MAX_FORMAT_LENGTH
      )
        custom.set(numFmtId, formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ''));
      if (name === 'cellXfs') isOfCells = true;
      if (name === 'xf' && isOfCells && formats.length < MAX_STYLES)
        formats.push(custom.get(numFmtId) ?? (BUILT_IN_DATE.test(numFmtId) ? 'y' : ''));
    },
    close: (name) => void (isOfCells &&= name !== 'cellXfs'),
  });
  return formats;
}

/** Reads a workbook's structure, without hidden sheets. An archive that is not a workbook has no sheets. */
export async function readBook(archive: Archive): Promise<Book> {
  const requireSmall = (path: string): void => {
    if (archive.bytes(path) > MAX_LIST_BYTES) throw new Error('its list of parts is too long');
  };
  requireSmall(relationsPath(''));
  const top = [...(await readRelations(archive, '')).values()];
  const path = top.find(({ kind }) => kind === 'officeDocument')?.target ?? 'xl/workbook.xml';
  requireSmall(relationsPath(path));
  const relations = await readRelations(archive, path);
  const pathOf = (wanted: string): string =>
    [...relations.values()].find(({ kind }) => kind === wanted)?.target ?? '';

  const sheets: Book['sheets'] = [];
  let epoch = SERIAL_OF_1970[1900];
  await archive.read(path.endsWith('.xml') ? path : '', {
    open(element, { name = '', id = '', state = 'visible', date1904 }) {
      if (element === 'workbookPr' && (date1904 === '1' || date1904 === 'true')) epoch = SERIAL_OF_1970[1904];
      const sheet = element === 'sheet' && state === 'visible' && relations.get(id);
      if (!sheet || sheet.kind !== 'worksheet') return;
      sheets.push({ name, path: sheet.target });
      // A part counts once, however often it is named.
      relations.delete(id);
    },
  });
  const formats = await readNumberFormats(archive, pathOf('styles'));

  return {
    sheets,
    textsPath: pathOf('sharedStrings'),
    show(text, style) {
      const [format, number] = [formats[style] ?? '', Number(text)];
      if (text === '' || Number.isNaN(number)) return text;
      if (/^0+$/.test(format) && /^\d+$/.test(text)) return text.padStart(format.length, '0');
      const date = new Date(Math.round(((number - epoch) * DAY_MS) / SECOND_MS) * SECOND_MS);
      return (/[dy]/i.test(format) && date.toJSON()) || String(Number(number.toPrecision(15)));
    },
  };
}
