import { formatCount } from '$lib/domain/limits';
import type { SkippedRow } from '$lib/domain/transfer/import';

/** In characters, for a line, a row that spans lines, and an element of a JSON list. */
export const ROW_LENGTH = 65_536;

export interface Line {
  line: number;
  /** Cut off a little beyond ROW_LENGTH. */
  text: string;
}

export function tooLong(line: number): SkippedRow {
  return { line, reason: 'too_long', message: `The row has over ${formatCount(ROW_LENGTH)} characters.` };
}

/** Lines end in LF, CRLF or CR, or in the CR CR LF of a file that was converted twice. */
export async function* readLines(pieces: AsyncIterable<string>): AsyncIterable<Line[]> {
  let line = 0;
  let rest = '';
  let held = '';
  for await (const piece of pieces) {
    const whole = held + piece;
    held = /\r{1,2}$/.exec(whole.slice(-2))?.[0] ?? '';
    const texts = whole.slice(0, whole.length - held.length).split(/\r{0,2}\n|\r/);
    texts[0] = rest.length > ROW_LENGTH ? rest : rest + texts[0];
    rest = texts.pop() ?? '';
    yield texts.map((text) => ({ line: ++line, text }));
  }
  // DOS programs end a file with Ctrl-Z.
  if (rest.endsWith('\x1A')) rest = rest.slice(0, -1);
  if (rest !== '') yield [{ line: line + 1, text: rest }];
}
