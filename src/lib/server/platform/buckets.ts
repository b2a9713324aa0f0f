import type { FileHandle } from 'node:fs/promises';
import { openNameless } from './upload';

/** Of all buckets together. */
const BUFFERED_CHARACTERS = 2 ** 21;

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

/** The file is made only if the lines do not fit into memory. */
export function createBuckets(folder: string, count: number): Buckets {
  const buckets = Array.from({ length: count }, () => ({
    lines: [] as string[],
    blocks: [] as [position: number, bytes: number][],
  }));
  let file: FileHandle | undefined;
  let [size, buffered] = [0, 0];

  async function* read({ lines, blocks }: (typeof buckets)[number]): AsyncIterable<string[]> {
    for (const [position, bytes] of blocks) {
      const block = Buffer.allocUnsafe(bytes);
      await file?.read(block, 0, bytes, position);
      yield block.toString().split('\n');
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
      await (file ??= await openNameless(folder)).writeFile(Buffer.concat(written));
    },
    all: () => buckets.map(read),
    close: async () => file?.close(),
  };
}
