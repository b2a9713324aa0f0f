import { errorCode, errorText } from '$lib/server/platform/errors';
import { CommandError, EXIT, fileError } from './errors';

export interface OutputOptions {
  json?: boolean;
}

/** What could move a terminal's cursor, or turn the text around it backwards. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

// A write's own callback reports its failure. Without a listener, Node would also crash on it.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

export function plain(text: string): string {
  return text.replace(UNSAFE, '');
}

function jsonLine(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value).replace(UNSAFE, escape)}\n`;
}

/** Resolves when standard output has taken it, so that no work is begun for a reader who has left. */
export function write(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error) => {
      if (!error) resolve();
      else if (errorCode(error) !== 'EPIPE') reject(fileError('write', 'to standard output', error));
      else reject(new CommandError('', { reason: 'broken_pipe', exitCode: EXIT.brokenPipe }));
    });
  });
}

/** A command's result: the data with --json, and otherwise the lines. */
export function print({ json }: OutputOptions, data: unknown, lines: () => string[]): Promise<void> {
  return write(json ? jsonLine(data) : `${lines().map(plain).join('\n')}\n`);
}

/** A line for the person, on standard error. */
export function note(text: string): void {
  process.stderr.write(`${plain(text)}\n`);
}

/** Which of a command's several inputs failed. */
export interface Place {
  line?: number;
  input?: string;
}

/** Says what failed and sets the exit code. The command may go on with its next input. */
export function report({ json }: OutputOptions, error: unknown, place: Place = {}): void {
  const failure =
    error instanceof CommandError ? error : new CommandError(errorText(error), { reason: 'failed' });
  const { message, reason, field, exitCode } = failure;
  process.exitCode = exitCode;
  if (exitCode === EXIT.brokenPipe) return;
  if (json) return void process.stderr.write(jsonLine({ message, reason, field, ...place }));
  const where = place.line === undefined ? place.input?.slice(0, 80) : `Line ${place.line}`;
  note(where ? `${where}: ${message}` : message);
}

export type Row = [label: string, value: string | null | undefined | false];

/** Two aligned columns. A row without a value is left out. */
export function table(rows: Row[]): string[] {
  const shown = rows.filter(([, value]) => value);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `${label.padEnd(width)}  ${value}`);
}

/** Aligned columns. The last may have any width. */
export function columns(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) =>
    row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(widths[column] ?? 0) : cell)).join('  '),
  );
}
