import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { errorCode } from '../platform/errors';

type Parts = AsyncIterable<Result<Uint8Array>>;

const DAMAGED_GZIP = failure(
  'invalid_input',
  'This gzip file is cut short or damaged, and nothing was imported. Copy it again.',
);

/** A file's parts, unpacked if it is gzipped. It reads no further ahead than its own reader asks. */
export async function* unpacked(parts: Parts): Parts {
  let refusal: Failure | undefined;
  const bytes = (async function* () {
    for await (const part of parts) {
      if (!part.ok) return void (refusal = part);
      yield part.value;
    }
  })();

  let head = Buffer.alloc(0);
  for (let part; head.length < 2 && !(part = await bytes.next()).done;)
    head = Buffer.concat([head, part.value]);
  const whole = (async function* () {
    yield head;
    yield* bytes;
  })();

  const isGzip = head[0] === 0x1f && head[1] === 0x8b;
  try {
    for await (const chunk of isGzip ? pipeline(whole, createGunzip(), () => {}) : whole)
      yield success(chunk as Uint8Array);
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    refusal ??= DAMAGED_GZIP;
  }
  if (refusal) yield refusal;
}
