import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { formatCount } from '$lib/domain/limits';
import { filterOf, queryOf, type View } from '$lib/domain/links/list-page';
import {
  END_OF_EXPORT,
  EXPORT_TYPES,
  type ExportFormat as Format,
} from '$lib/domain/transfer/export-formats';
import { findAccess, type AccessOptions } from '../client/access';
import { brokeOff, chunksOf, notShrink, parseObject, send, TRANSFER_SILENCE_MS } from '../client/api';
import { CommandError, fileError, usageError } from '../client/errors';
import { print, write, type OutputOptions } from '../client/output';

const FORMATS_BY_NAME: [RegExp, Format][] = [
  [/\.csv$/i, 'csv'],
  [/\.conf$/i, 'nginx'],
  [/\.caddy$/i, 'caddy'],
  [/(^|[/\\])_redirects$/, 'redirects'],
];
const TAIL_BYTES = 256;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** True if the export has its proper ending. A proxy can close a truncated answer without an error. */
function endsWhole(format: Format, tail: string): boolean {
  if (format === 'csv') return tail.endsWith('\r\n');
  if (format !== 'jsonl') return tail.endsWith(`\n${END_OF_EXPORT}\n`);
  return parseObject(tail.trimEnd().split('\n').at(-1) ?? '')?.type === 'end';
}

/** Throws after its last chunk unless the export was whole. */
async function* download(options: AccessOptions & View, format: Format): AsyncIterable<Buffer> {
  const access = findAccess(options);
  const path = `/api/v1/export?${[`format=${format}`, queryOf({ workspace: options.workspace, ...filterOf(options) })].filter(Boolean).join('&')}`;
  const response = await send({
    ...access,
    path,
    headers: { accept: '*/*' },
    silenceMs: TRANSFER_SILENCE_MS,
  });
  if (!response.headers['content-type']?.startsWith(EXPORT_TYPES[format])) {
    throw notShrink(access.origin, response.destroy());
  }
  let tail = Buffer.alloc(0);
  for await (const chunk of chunksOf(access.origin, response)) {
    tail = Buffer.concat([tail, chunk.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
    yield chunk;
  }
  if (!endsWhole(format, tail.toString())) throw brokeOff(access.origin);
}

/** Writes a file and renames it when it is complete, so that a failure leaves the earlier file as it was. */
async function replaceFile(path: string, chunks: AsyncIterable<Buffer>): Promise<void> {
  const draft = `${path}.${randomUUID().slice(0, 8)}.partial`;
  const abandon = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, abandon);
  try {
    await writeFile(draft, chunks, { flag: 'wx', mode: 0o600, flush: true });
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
    for (const signal of STOP_SIGNALS) process.off(signal, abandon);
  }
}

/**
 * Saves the export. A device or a named pipe is written into, and a symbolic link is followed: neither may be
 * replaced.
 */
async function save(path: string, chunks: AsyncIterable<Buffer>): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing && !existing.isFile()) await writeFile(path, chunks);
    else await replaceFile(existing ? await realpath(path) : path, chunks);
  } catch (error) {
    throw error instanceof CommandError ? error : fileError('write', path, error);
  }
}

export async function exportLinks(
  file: string | undefined,
  options: OutputOptions & AccessOptions & View & { format?: Format },
): Promise<void> {
  const format = options.format ?? FORMATS_BY_NAME.find(([name]) => name.test(file ?? ''))?.[1] ?? 'jsonl';
  if (file === undefined || file === '-') {
    if (process.stdout.isTTY)
      throw usageError('Name a file, as in “shrink export backup.jsonl”, or pipe it.');
    for await (const chunk of download(options, format)) await write(chunk);
    return;
  }
  let bytes = 0;
  async function* counted(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    for await (const chunk of chunks) {
      bytes += chunk.length;
      yield chunk;
    }
  }
  await save(file, counted(download(options, format)));
  await print(options, { file, format, bytes }, () => [`Wrote ${file} (${formatCount(bytes)} bytes)`]);
}
