import { isUtf8 } from 'node:buffer';
import { setImmediate } from 'node:timers/promises';
import { failure, success, type Result } from '$lib/domain/result';
import type { Upload } from '../../platform/upload';
import { codePage } from './code-page';

export type OnBytes = (read: number) => void;

/** Starts a pass over the file, in pieces small enough to work on in one turn of the event loop. */
export type Text = (onBytes?: OnBytes) => AsyncIterable<string>;

/** What a decoder puts in place of bytes that are no character. */
export const DAMAGED = '\uFFFD';

const PIECE_BYTES = 32 * 1024;
/** For how long redirects wait at a time. A turn for each piece would leave a busy server's import a fraction of its time. */
const TURN_MS = 5;
const SAMPLE_BYTES = 16 * 1024;
/** The bytes of a character that may go on in the next piece. */
const LAST_IN_UTF8 = /[\xC0-\xFF][\x80-\xBF]*$/;

const TAR = 'This is a tar archive. Unpack it, and import the file inside.';
const NOT_TEXT: [magic: string, message: string, at?: number][] = [
  [
    '\xD0\xCF\x11\xE0',
    'This is an .xls workbook, or one with a password. Save it as .xlsx without one, or as CSV.',
  ],
  ['\x1F\x8B', 'This file is compressed with gzip twice. Unpack it once.'],
  ['ustar\0', TAR, 257],
  ['ustar  \0', TAR, 257],
  ['SQLite format 3', 'This is an SQLite database. Export its table of links as CSV.'],
  ['\xFF\xFE\0\0', 'This file is in UTF-32. Save it as UTF-8.'],
  ['\0\0\xFE\xFF', 'This file is in UTF-32. Save it as UTF-8.'],
];

export async function openText(upload: Upload, notes: string[]): Promise<Result<Text>> {
  let start = '';
  for await (const piece of pieces(upload)) {
    start += piece.toString('latin1', 0, 1024);
    if (start.length >= 1024) break;
  }
  const refusal = NOT_TEXT.find(([magic, , at]) => start.startsWith(magic, at));
  if (refusal) return failure('invalid_input', refusal[1]);
  const encoding = markedEncoding(start) ?? (await guessEncoding(upload, notes));

  return success(async function* (onBytes) {
    const decoder = new TextDecoder(encoding);
    let read = 0;
    for await (const piece of pieces(upload)) {
      onBytes?.((read += piece.length));
      yield decoder.decode(piece, { stream: true });
    }
    yield decoder.decode();
  });
}

async function* pieces(upload: Upload): AsyncIterable<Buffer> {
  let turnEndsAt = 0;
  for await (const chunk of upload.chunks()) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      yield chunk.subarray(at, at + PIECE_BYTES);
      if (performance.now() < turnEndsAt) continue;
      await setImmediate();
      turnEndsAt = performance.now() + TURN_MS;
    }
  }
}

/** Detects the encoding from the byte-order mark, or from the zero that UTF-16 puts beside each ASCII character. */
function markedEncoding(start: string): string | null {
  if (start.startsWith('\xEF\xBB\xBF')) return 'utf-8';
  if (/^(\xFF\xFE|([^\0]\0){2})/.test(start)) return 'utf-16le';
  if (/^(\xFE\xFF|(\0[^\0]){2})/.test(start)) return 'utf-16be';
  return null;
}

/** Guesses the encoding from the majority of non-ASCII characters, so that one damaged byte does not rule out UTF-8. */
async function guessEncoding(upload: Upload, notes: string[]): Promise<string> {
  let valid = 0;
  let invalid = 0;
  let sample = '';
  const sampled = new Set<string>();
  let rest = '';
  const vote = (bytes: string): void => {
    if (!/[\x80-\xFF]/.test(bytes)) return;
    for (const word of bytes.split(/[\r\n\t,;"/]/)) {
      if (!/[\x80-\xFF]/.test(word)) continue;
      const encoded = Buffer.from(word, 'latin1');
      const characters = [...encoded.toString()].filter((each) => each > '\x7F');
      const damaged = isUtf8(encoded) ? 0 : characters.filter((each) => each === DAMAGED).length;
      valid += characters.length - damaged;
      invalid += damaged;
      if (damaged === 0 || sampled.has(word)) continue;
      // A word that is repeated would make the statistics sure of themselves, but no wiser.
      sampled.add(word);
      sample += `${word} `;
    }
  };
  for await (const piece of pieces(upload)) {
    const bytes = rest + piece.toString('latin1');
    const lastCharacter = LAST_IN_UTF8.exec(bytes.slice(-4))?.[0] ?? '';
    const end =
      Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf(',')) + 1 || bytes.length - lastCharacter.length;
    rest = bytes.slice(end);
    vote(bytes.slice(0, end));
    if (valid > 1000 + invalid * 10 || invalid > 10 * SAMPLE_BYTES || sample.length > SAMPLE_BYTES) break;
  }
  if (sample.length <= SAMPLE_BYTES) vote(rest);
  if (valid >= invalid) return 'utf-8';

  const encoding = codePage(sample.slice(0, SAMPLE_BYTES));
  notes.push(
    `The file is not in UTF-8, and was read as ${encoding}. If letters look wrong, save it as UTF-8.`,
  );
  return encoding;
}
