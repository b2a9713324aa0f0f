import { failure, success, type Result } from '$lib/domain/result';
import type { ColumnChoice } from '$lib/domain/transfer/columns';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { isDump, isPull } from '$lib/domain/transfer/upload';
import type { Upload } from '../../platform/upload';
import { readLines, ROW_LENGTH, type Line } from '../text/lines';
import { openText, type OnBytes, type Text } from '../text/text';
import { chooseDateOrder, findAmbiguousDate, type DateOrder } from './date-order';
import type { Source } from './formats';
import { openJson } from './json';
import { toLinks } from './row';
import { withRulesResolved } from './rules/json';
import { openNetlify } from './rules/netlify';
import { openRules } from './rules/open';
import { openList, openTable } from './table';
import { isSkipped, type ImportRow, type OpenedImport } from './types';
import { openYourlsDump } from './yourls-dump';
import { LIMITS } from '$lib/domain/limits';
import { openPull } from './pull';

const ZIP = 'PK\x03\x04';
const BATCH_ROWS = 500;
/** The format is told from this many lines, not counting empty ones and comments. */
const HEAD_LINES = 50;

interface Reading {
  /** Follows the pass that yields the rows. */
  onBytes?: OnBytes;
  /** What a workbook may unpack to. */
  maxBytes?: number;
  choice?: ColumnChoice;
}

/** Recognises a file from its content. */
export async function openImport(
  upload: Upload,
  { onBytes, maxBytes = LIMITS.importBytes, choice = {} }: Reading = {},
): Promise<Result<OpenedImport>> {
  const notes: string[] = [];
  const source = await openFile(upload, maxBytes, notes, choice);
  if (!source.ok) return source;
  const { format, columns } = source.value;
  const [role] = Object.entries(choice).find(([, column]) => column) ?? [];
  if (role && !columns)
    return failure(
      'invalid_input',
      `A file of the format “${format.name}” has no columns to choose. Leave ${role}_column out.`,
      `${role}_column`,
    );
  const rows = readRows(format.isRules ? withRulesResolved(source.value) : source.value, notes, onBytes);
  return success({
    format: format.name,
    columns: columns ?? [],
    notes,
    rows,
    visits: source.value.readVisits?.(onBytes),
  });
}

async function openFile(
  upload: Upload,
  maxBytes: number,
  notes: string[],
  choice: ColumnChoice,
): Promise<Result<Source>> {
  let magic = '';
  for await (const chunk of upload.chunks(0, Math.min(ZIP.length, upload.size)))
    magic += chunk.toString('latin1');
  if (magic === ZIP) {
    const { openWorkbook } = await import('./workbook');
    return openWorkbook(upload, maxBytes, notes, (text) => openSource(text, notes, choice));
  }
  const text = await openText(upload, notes);
  return text.ok ? openSource(text.value, notes, choice) : text;
}

async function openSource(text: Text, notes: string[], choice: ColumnChoice): Promise<Result<Source>> {
  const opening = await startOf(text);
  if (isDump(opening)) return openYourlsDump(text, opening, notes);
  if (isPull(opening)) return openPull(text, notes);
  const head = await readHead(text);
  const first = head[0];
  if (!first) return failure('invalid_input', 'The file is empty, or holds only comments.');
  const configuration = await openRules(text, opening, head, notes);
  if (configuration) return configuration;
  if (/^\s*(\{|\[\s*([{\]]|$)|\/\/|\/\*[\s*][^/]*(\*\/|$))/.test(first.text)) return openJson(text, choice);

  const lines = head.filter((line) => line.text.length <= ROW_LENGTH);
  if (isYaml(lines)) return (await import('./yaml')).openYaml(text, choice);
  const table = openTable(text, lines, choice);
  if (table) return table;
  const rules = openNetlify(text, lines);
  const source = rules ? success(rules) : openList(text, lines, choice);
  if (source) return source;
  const start = /[\0\uFFFD]/.test(first.text)
    ? 'is not text'
    : `reads “${first.text.slice(0, 80).toWellFormed()}”`;
  return failure(
    'invalid_input',
    `The file is in no known format: line ${first.line} ${start}. It needs a header that names the destination, such as “code,url”, or a URL on each line.`,
  );
}

/** True if the first line and most others are `key: value`, or items of a list of such. */
function isYaml(head: Line[]): boolean {
  const lines = head.map(({ text }) => text).filter((text) => !/^(---|%YAML)/.test(text));
  const isPair = (text = ''): boolean => /^\s*(- +\{? *)?("[^"]*"|'[^']*'|[^\s,;|"']+) *:(\s|$)/.test(text);
  return (
    isPair(lines[0]) &&
    lines.filter((text) => isPair(text) || /^\s*-(\s|$)/.test(text)).length > lines.length / 2
  );
}

async function startOf(text: Text): Promise<string> {
  let start = '';
  for await (const piece of text()) if ((start += piece).length >= ROW_LENGTH) break;
  return start;
}

async function readHead(text: Text): Promise<Line[]> {
  const head: Line[] = [];
  for await (const lines of readLines(text())) {
    head.push(...lines.filter((line) => !/^\s*(#(?![,;\t])|```|$)/.test(line.text)).slice(0, HEAD_LINES));
    if (head.length >= HEAD_LINES || /^\s*[[{]\s*["{]/.test(head[0]?.text ?? '')) break;
  }
  return head.slice(0, HEAD_LINES);
}

async function* readRows(
  source: Source,
  notes: string[],
  onBytes?: OnBytes,
): AsyncIterable<(ImportRow | SkippedRow)[]> {
  let order: DateOrder | undefined;
  const batch: (ImportRow | SkippedRow)[] = [];
  for await (const rows of source.read(onBytes)) {
    const ambiguous = order ? undefined : findAmbiguousDate(rows);
    if (ambiguous) order = await chooseDateOrder(source, ambiguous, notes);
    for (const row of rows) {
      batch.push(...(isSkipped(row) ? [row] : toLinks(row, source.format, order ?? 'dayFirst')));
      if (batch.length >= BATCH_ROWS) yield batch.splice(0);
    }
  }
  if (batch.length > 0) yield batch;
}
