import type { FileHandle } from 'node:fs/promises';
import { openNameless } from './upload';

/** Of all buckets together. */
const BUFFERED_CHARACTERS = 2 ** 21;
/** A bucket's blocks are small, and each wait for one takes a turn of the event loop. */
const BYTES_AT_ONCE = 128 * 1024;

/** Lines sorted by a key into buckets on disk, so that all lines of one key can be read together, in their order. */
export interface Buckets {
  add(key: string, line: string): void;
  /** Call it between batches of `add`. It writes once enough has gathered. */
  spill(): Promise<void>;
  /** Each bucket's lines, some at a time. */
  all(): Iterable<AsyncIterable<string[]>>;
  close(): Promise<void>;
}

function hashOf(key: string): number {
  let state = 0x811c9dc5;
  for (let index = 0; index < key.length; index++)
    state = Math.imul(state ^ key.charCodeAt(index), 0x01000193);
  return state >>> 8;
}

/** Sorts lines into buckets. The file is made only if the lines do not fit into memory. `requireRoom` throws to stop a write. */
export function createBuckets(
  folder: string,
  count: number,
  requireRoom: (bytes: number) => Promise<void>,
): Buckets {
  const buckets = Array.from({ length: count }, () => ({
    lines: [] as string[],
    blocks: [] as [position: number, bytes: number][],
  }));
  let file: FileHandle | undefined;
  let [size, buffered] = [0, 0];

  async function readBlock([position, bytes]: [number, number]): Promise<string> {
    const block = Buffer.allocUnsafe(bytes);
    await file?.read(block, 0, bytes, position);
    return block.toString();
  }

  async function* read({ lines, blocks }: (typeof buckets)[number]): AsyncIterable<string[]> {
    while (blocks.length > 0) {
      let bytes = 0;
      const count = blocks.findIndex(([, size]) => (bytes += size) >= BYTES_AT_ONCE) + 1 || blocks.length;
      yield (await Promise.all(blocks.splice(0, count).map(readBlock))).join('\n').split('\n');
    }
    yield lines.splice(0);
  }

  return {
    add(key, line) {
      buckets[hashOf(key) % count]?.lines.push(line);
      buffered += line.length;
    },
    async spill() {
      if (buffered < BUFFERED_CHARACTERS) return;
      const written = buckets
        .filter(({ lines }) => lines.length > 0)
        .map(({ lines, blocks }) => {
          const block = Buffer.from(lines.splice(0).join('\n'));
          blocks.push([size, block.length]);
          size += block.length;
          return block;
        });
      buffered = 0;
      const bytes = Buffer.concat(written);
      await requireRoom(bytes.length);
      await (file ??= await openNameless(folder)).writeFile(bytes);
    },
    all: () => buckets.map(read),
    close: async () => file?.close(),
  };
}
