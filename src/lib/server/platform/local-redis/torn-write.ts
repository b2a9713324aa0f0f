// Repairs the end of Redis's append-only file, which is a row of commands in the Redis protocol.
import { createReadStream, existsSync } from 'node:fs';
import { open, readFile, writeFile, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { StartError } from '../errors';
import type { Log } from '../log';

const WINDOW_BYTES = 256 * 1024;
const COMMAND_START = /\*\d{1,9}\r\n\$\d{1,2}\r\n[a-z]{3,20}\r\n/i;
/** More than a match of COMMAND_START, and than a line that gives a length. */
const HEADER_BYTES = 64;

/** `short` may yet be repaired by the bytes that follow; `broken` cannot. */
type Parsed<T> = (T & { end: number }) | 'short' | 'broken';

function parseLength(text: string, at: number, mark: '*' | '$'): Parsed<{ length: number }> {
  const line = /^([*$])(\d{1,9})\r\n/.exec(text.slice(at, at + HEADER_BYTES));
  if (line?.[1] === mark) return { length: Number(line[2]), end: at + line[0].length };
  return text.length - at < HEADER_BYTES ? 'short' : 'broken';
}

function parseCommand(text: string, at: number): Parsed<{ name: string }> {
  const words = parseLength(text, at, '*');
  if (typeof words === 'string') return words;
  let [end, name] = [words.end, ''];
  for (let index = 0; index < words.length; index++) {
    const word = parseLength(text, end, '$');
    if (typeof word === 'string') return word;
    end = word.end + word.length + 2;
    if (end > text.length) return 'short';
    if (!text.startsWith('\r\n', end - 2)) return 'broken';
    if (index === 0) name = text.slice(word.end, end - 2).toUpperCase();
  }
  return /^[A-Z]+$/.test(name) ? { name, end } : 'broken';
}

/** Reads part of a file as Latin-1, so that offsets in the text are offsets in bytes. */
async function readText(file: FileHandle, at: number, length: number): Promise<string> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, at);
  return buffer.toString('latin1', 0, bytesRead);
}

/** Where the readable commands end, and where the last of them that left no transaction open does. */
async function scan(file: FileHandle): Promise<{ readableEnd: number; wholeEnd: number }> {
  let [readableEnd, wholeEnd, inTransaction] = [0, 0, false];
  for (let windowBytes = WINDOW_BYTES; ;) {
    const start = readableEnd;
    const text = await readText(file, start, windowBytes);
    let command = parseCommand(text, 0);
    for (; typeof command !== 'string'; command = parseCommand(text, command.end)) {
      readableEnd = start + command.end;
      inTransaction = command.name === 'MULTI' || (inTransaction && command.name !== 'EXEC');
      if (!inTransaction) wholeEnd = readableEnd;
    }
    if (command === 'broken' || text.length < windowBytes) return { readableEnd, wholeEnd };
    if (readableEnd === start) windowBytes *= 2;
  }
}

async function hasCommandAfter(file: FileHandle, offset: number): Promise<boolean> {
  for (let at = offset + 1; ; at += WINDOW_BYTES) {
    const text = await readText(file, at, WINDOW_BYTES + HEADER_BYTES);
    if (text === '') return false;
    if (COMMAND_START.test(text)) return true;
  }
}

/** The file to which Redis appends, if it has one yet. */
async function lastFile(folder: string): Promise<string | null> {
  const manifest = join(folder, 'appendonlydir', 'appendonly.aof.manifest');
  if (!existsSync(manifest)) return null;
  const name = [...(await readFile(manifest, 'utf8')).matchAll(/^file (\S+) .*type i\b/gm)].at(-1)?.[1];
  const path = name === undefined ? null : join(folder, 'appendonlydir', name);
  return path !== null && existsSync(path) ? path : null;
}

/**
 * Checks quickly whether the last write was cut short. Redis does not check how a value ends, and would load it
 * padded with zeros.
 */
export async function endsTorn(folder: string): Promise<boolean> {
  const path = await lastFile(folder);
  if (path === null) return false;
  const file = await open(path);
  try {
    const { size } = await file.stat();
    return size > 0 && (await readText(file, Math.max(0, size - 2), 2)) !== '\r\n';
  } finally {
    await file.close();
  }
}

/**
 * Moves an unfinished last write into a file of its own, and says whether there was one. Redis answers only
 * once a write is on disk, so nobody was told that it succeeded. Damage with commands after it is no torn
 * write: it throws, and changes nothing.
 */
export async function cutTornWrite(folder: string, log: Log): Promise<boolean> {
  const path = await lastFile(folder);
  if (path === null) return false;
  const file = await open(path, 'r+');
  try {
    const { size } = await file.stat();
    const { readableEnd, wholeEnd } = await scan(file);
    if (wholeEnd === size) return false;
    if (await hasCommandAfter(file, readableEnd)) {
      throw new StartError(
        `${path} is damaged at byte ${readableEnd}, and has data after that, so it was left as it is. ` +
          `Restore a backup, or copy the file and cut it to ${wholeEnd} bytes, which gives up every later change.`,
      );
    }
    const copy = join(folder, `torn-write-${Date.now()}.aof`);
    const kept = await open(copy, 'wx', 0o600);
    try {
      await writeFile(kept, createReadStream(path, { start: wholeEnd }));
      await kept.sync();
    } finally {
      await kept.close();
    }
    await file.truncate(wholeEnd);
    await file.sync();
    log.warn(`The local Redis's last write was torn. Its ${size - wholeEnd} bytes were moved to ${copy}.`);
    return true;
  } finally {
    await file.close();
  }
}
