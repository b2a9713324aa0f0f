import { failure, success, type Result } from '$lib/domain/result';
import { BACKUP_FORMAT, BACKUP_VERSION, firstLine, lastLine } from '$lib/domain/transfer/backup';
import type { Upload } from '../platform/upload';
import { parseJson } from './text/json';
import type { Line } from './text/lines';

/** Well above the longest that a link with a full history and full lists can be. */
const MAX_LINE_LENGTH = 32 * 2 ** 20;
const START = new RegExp(`^\\s*\\{\\s*"format"\\s*:\\s*"${BACKUP_FORMAT}"`);

/** Picks a backup's decoder. PowerShell saves a download as UTF-16. */
function decoderFor(head: Buffer): InstanceType<typeof TextDecoder> {
  return new TextDecoder(head[0] === 0xff && head[1] === 0xfe ? 'utf-16le' : 'utf-8');
}

/** Whether a file that starts with these bytes is a backup. */
export function isBackup(head: Buffer): boolean {
  return START.test(decoderFor(head).decode(head.subarray(0, 1024)));
}

/** The lines that are not blank, a chunk of the file at a time. An endless line is cut, and so unreadable. */
export async function* readBackupLines(upload: Upload): AsyncGenerator<{ lines: Line[]; bytes: number }> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let [rest, number, bytes] = ['', 0, 0];
  const numbered = (texts: string[]): Line[] =>
    texts.map((text) => ({ line: ++number, text })).filter(({ text }) => /\S/.test(text));
  for await (const chunk of upload.chunks()) {
    const texts = (decoder ??= decoderFor(chunk)).decode(chunk, { stream: true }).split('\n');
    texts[0] = rest.length > MAX_LINE_LENGTH ? rest : rest + texts[0];
    rest = texts.pop() ?? '';
    yield { lines: numbered(texts), bytes: (bytes += chunk.length) };
  }
  yield { lines: numbered([rest]), bytes };
}

/** The numbers of a backup's first and last line, if it is whole and of a version that this server reads. */
export async function checkBackup(
  upload: Upload,
): Promise<Result<{ first: number; last: number; version: number; takenAt: string }>> {
  let first: Line | undefined;
  let last: Line | undefined;
  let between = -2;
  for await (const { lines } of readBackupLines(upload)) {
    first ??= lines[0];
    last = lines.at(-1) ?? last;
    between += lines.length;
  }
  const { version, createdAt } = firstLine.safeParse(parseJson(first?.text ?? '')).data ?? {};
  if (version !== undefined && version > BACKUP_VERSION) {
    return failure(
      'newer_backup',
      `This backup has version ${version}, and this Shrink reads version ${BACKUP_VERSION}. Upgrade Shrink.`,
    );
  }
  const end = lastLine.safeParse(parseJson(last?.text ?? '')).data;
  if (first === undefined || last === undefined || version === undefined || end === undefined) {
    const advice = 'Export it again, or add the line {"type":"end"} to restore what it has.';
    return failure(
      'incomplete_backup',
      `This backup was cut short at line ${last?.line}, and nothing was restored. ${advice}`,
    );
  }
  if (end.lines !== undefined && end.lines !== between) {
    const advice = 'Export it again, or change its last line to {"type":"end"} to restore what it has.';
    return failure(
      'incomplete_backup',
      `This backup should have ${end.lines} entries and has ${between}, so nothing was restored. ${advice}`,
    );
  }
  return success({ first: first.line, last: last.line, version, takenAt: String(createdAt) });
}
