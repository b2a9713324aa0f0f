import { createReadStream } from 'node:fs';
import { mkdtemp, open, rm, stat, writeFile, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROGRESS_TYPE, type ImportProgress } from '$lib/domain/transfer/upload';
import { differencesOf, linkLabel } from '$lib/domain/changes/words';
import { restoredAmounts } from '$lib/domain/transfer/restored';
import { formatAmount, formatCount } from '$lib/domain/limits';
import { fieldLabel } from '$lib/domain/transfer/columns';
import type { ImportSummary } from '$lib/domain/transfer/import';
import { skippedCsv } from '$lib/domain/transfer/skipped-csv';
import { findAccess, type AccessOptions } from '../client/access';
import { send, TRANSFER_SILENCE_MS } from '../client/api';
import { EXIT, fileError, usageError } from '../client/errors';
import { readAfterProgress } from '../client/jobs';
import { note, print, table, type OutputOptions } from '../client/output';
import { startProgress } from '../client/progress';
import type { PullSource } from '$lib/domain/transfer/pull';
import type { Pull } from '../moving/pull';

const CHUNK_BYTES = 256 * 1024;

/** Copies a pipe into an unlinked temporary file, since a pipe has no size and can be read only once. */
async function spool(source: AsyncIterable<Buffer>): Promise<FileHandle> {
  const folder = await mkdtemp(join(tmpdir(), 'shrink-'));
  const file = await open(join(folder, 'import'), 'wx+', 0o600).finally(() =>
    rm(folder, { recursive: true }),
  );
  try {
    for await (const chunk of source) await file.writeFile(chunk);
    return file;
  } catch (error) {
    await file.close();
    throw error;
  }
}

async function openInput(path: string): Promise<FileHandle> {
  try {
    if (path === '-') return await spool(process.stdin);
    return (await stat(path)).isFile() ? await open(path) : await spool(createReadStream(path));
  } catch (error) {
    throw fileError('read', path === '-' ? 'standard input' : path, error);
  }
}

async function* readFrom(
  file: FileHandle,
  size: number,
  onRead: (bytes: number) => void,
): AsyncIterable<Buffer> {
  for (let position = 0; position < size;) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, size - position));
    const { bytesRead } = await file.read(chunk, 0, chunk.length, position);
    if (bytesRead === 0) throw fileError('read', 'the file', 'it shrank while it was sent');
    onRead((position += bytesRead));
    yield chunk.subarray(0, bytesRead);
  }
}

/** How the file was read. An older server does not say. */
function understoodLines({ columns = {}, ignoredColumns = [], sample = [] }: ImportSummary): string[] {
  const read = Object.entries(columns).map(([field, name]) => `“${name}” as ${fieldLabel(field)}`);
  return [
    ...(read.length > 0 ? [`Columns: ${read.join(', ')}`] : []),
    ...(ignoredColumns.length > 0 ? [`Ignored: “${ignoredColumns.join('”, “')}”`] : []),
    ...(sample.length > 0 ? ['The first links:'] : []),
    ...sample.map(
      ({ code, domain, url, title }) => `  ${domain ?? ''}/${code} → ${url}${title ? `  ${title}` : ''}`,
    ),
  ];
}

function summaryLines(summary: ImportSummary, dryRun: boolean): string[] {
  return [
    ...table([
      ['Format', summary.format],
      [dryRun ? 'Would import' : 'Imported', formatAmount(summary.imported, 'link')],
      [dryRun ? 'Would restore' : 'Restored', restoredAmounts(summary).join(', ') || false],
      [
        dryRun ? 'Would update' : 'Updated',
        summary.updated !== undefined && formatAmount(summary.updated, 'link'),
      ],
      ['Change', summary.change ?? false],
      ['Unchanged', formatCount(summary.unchanged)],
      ['Clicks', summary.clicks > 0 && formatCount(summary.clicks)],
      ['Skipped', formatCount(summary.skippedCount)],
    ]),
    ...(dryRun ? understoodLines(summary) : []),
    ...(dryRun ? (summary.differences ?? []) : []).flatMap((link) =>
      differencesOf(link).map(
        ({ field, before, after }) => `${linkLabel(link)} ${field}: ${before} → ${after}`,
      ),
    ),
    // An older server names none.
    ...(summary.domains ?? []).map(
      ({ host, links, known }) =>
        `From ${host}: ${formatAmount(links, 'link')}${known ? '' : ' (not a domain here)'}`,
    ),
    ...summary.notes,
    ...(dryRun ? ['This was a dry run: nothing was written.'] : []),
  ];
}

interface ImportOptions extends OutputOptions, AccessOptions {
  dryRun?: boolean;
  update?: boolean;
  skipped?: string;
  domain?: string;
  createDomains?: boolean;
  urlColumn?: string;
  codeColumn?: string;
  titleColumn?: string;
  from?: PullSource;
  url?: string;
}

function queryOf({
  dryRun = false,
  update,
  domain,
  createDomains,
  workspace,
  urlColumn,
  codeColumn,
  titleColumn,
}: ImportOptions): URLSearchParams {
  return new URLSearchParams({
    dry_run: String(dryRun),
    ...(update && { update: 'true' }),
    ...(domain && { domain }),
    ...(createDomains && { create_domains: 'true' }),
    ...(workspace && { workspace }),
    ...(urlColumn && { url_column: urlColumn }),
    ...(codeColumn && { code_column: codeColumn }),
    ...(titleColumn && { title_column: titleColumn }),
  });
}

function checkUsage(path: string | undefined, { from, url }: ImportOptions): void {
  if (!from !== !url)
    throw usageError('Give both --from and --url, as in “--from shlink --url https://s.example”.');
  if (from && path !== undefined) throw usageError('Give a file or --from, not both.');
  if (!from && path === undefined && process.stdin.isTTY)
    throw usageError('Name the file to import, or pipe it in.');
}

/** Replaces line numbers in a note with the links' codes, since the user never sees a pull's lines. */
function withCodes(text: string, { codeAt }: Pull): string {
  return text.replace(/^Lines? (\d+(?:, \d+)*)([^:]*): /, (_, lines: string, more: string) => {
    const codes = lines.split(', ').flatMap((line) => codeAt(Number(line)) ?? []);
    return codes.length > 0 ? `/${codes.join(', /')}${more}: ` : '';
  });
}

export async function importFile(path: string | undefined, options: ImportOptions): Promise<void> {
  checkUsage(path, options);
  const { dryRun = false, from, url } = options;
  const access = findAccess(options);
  const progress = startProgress();
  const pull =
    from && url
      ? await (await import('../moving/pull')).startPull(access, { ...options, from, url }, progress)
      : undefined;
  const file = pull ? await spool(pull.chunks).finally(progress.clear) : await openInput(path ?? '-');
  if (pull?.hasOtherDomains()) options = { ...options, createDomains: true };
  let summary: ImportSummary;
  try {
    const { size } = await file.stat();
    const onRead = (bytes: number): void =>
      progress.show('Sending', bytes, size, `${(bytes / 2 ** 20).toFixed(1)} MiB`);
    const response = await send({
      ...access,
      method: 'POST',
      path: `/api/v1/import?${queryOf(options)}`,
      headers: { accept: PROGRESS_TYPE, 'content-type': 'application/octet-stream', 'content-length': size },
      upload: () => readFrom(file, size, onRead),
      silenceMs: TRANSFER_SILENCE_MS,
    });
    summary = await readAfterProgress<ImportSummary, ImportProgress>(
      access.origin,
      response,
      'The import may still be running, and it is safe to repeat.',
      ({ bytes, size: total, rows }) =>
        progress.show(dryRun ? 'Checking' : 'Importing', bytes, total, formatAmount(Number(rows), 'row')),
    );
  } finally {
    progress.clear();
    await file.close();
  }

  const named = (text: string): string => (pull ? withCodes(text, pull) : text);
  summary.notes = summary.notes.map(named);
  if (!options.json) {
    for (const { line, code, url: destination, message } of summary.skipped) {
      const link = [!pull && code && `/${code}`, destination].filter(Boolean).join(' → ');
      note(named(`Line ${line}: ${message}${link && ` (${link})`}`));
    }
    const unlisted = summary.skippedCount - summary.skipped.length;
    if (unlisted > 0) note(`${formatAmount(unlisted, 'more row was', 'more rows were')} skipped.`);
  }
  const { skipped } = options;
  if (skipped)
    await writeFile(skipped, skippedCsv(summary.skipped)).catch((error: unknown) => {
      throw fileError('write', skipped, error);
    });
  if (summary.skippedCount > 0) process.exitCode = EXIT.failed;
  await print(options, summary, () => summaryLines(summary, dryRun));
}
