// A HyperLogLog of visitors, as text. Redis's own would have to be asked before a link's pending clicks could be read.
import { hash } from 'node:crypto';

const REGISTERS = 2 ** 14;
const ZERO = 48;
/** A sketch is four characters for each register in use, or this mark and one for each of all. */
const DENSE = '~';
const SPARSE_LENGTH = 4;

/** Scratch space, which every function leaves empty. */
const ranks = new Uint8Array(REGISTERS);

function sparse(index: number, rank: number): string {
  return String.fromCharCode(
    ZERO + (index >> 10),
    ZERO + ((index >> 5) & 31),
    ZERO + (index & 31),
    ZERO + rank,
  );
}

/** The sketch of one visitor: 14 bits of a hash, and the number of zeros that follow. Sparse sketches join as text. */
export function sketchOf(secretAndVisitor: string): string {
  const digest = hash('sha256', secretAndVisitor, 'binary');
  const word =
    (digest.charCodeAt(2) << 24) |
    (digest.charCodeAt(3) << 16) |
    (digest.charCodeAt(4) << 8) |
    digest.charCodeAt(5);
  return sparse(((digest.charCodeAt(0) << 8) | digest.charCodeAt(1)) % REGISTERS, Math.clz32(word) + 1);
}

/** Otmar Ertl's estimator of 2017, which needs no table of corrections. `counts` is the registers by rank. */
function estimate(counts: number[]): number {
  let empty = (counts[0] ?? 0) / REGISTERS;
  if (empty === 1) return 0;
  let sigma = empty;
  for (let weight = 1, before = -1; sigma !== before; weight *= 2) {
    before = sigma;
    empty *= empty;
    sigma += empty * weight;
  }
  const sum = counts.slice(1).reduceRight((total, count) => (total + count) / 2, 0) + REGISTERS * sigma;
  return Math.round((REGISTERS * REGISTERS) / (2 * Math.LN2 * sum));
}

/** One sketch of all their visitors, and how many those are. */
export function mergeSketches(sketches: string[]): { sketch: string; visitors: number } {
  // Most links have one visitor between two merges.
  const isOne = sketches.reduce((sum, { length }) => sum + length, 0) === SPARSE_LENGTH;
  if (isOne) return { sketch: sketches.join(''), visitors: 1 };

  const used: number[] = [];
  function raise(index: number, rank: number): void {
    if (rank <= (ranks[index] ?? 0)) return;
    if (ranks[index] === 0) used.push(index);
    ranks[index] = rank;
  }
  for (const text of sketches) {
    const at = (place: number): number => text.charCodeAt(place) - ZERO;
    if (text.startsWith(DENSE)) for (let index = 0; index < REGISTERS; index++) raise(index, at(index + 1));
    else
      for (let place = 0; place < text.length; place += SPARSE_LENGTH)
        raise((at(place) << 10) | (at(place + 1) << 5) | at(place + 2), at(place + 3));
  }

  // In the registers' order, so that the text does not tell who came first.
  const sketch =
    used.length > REGISTERS / 4
      ? DENSE + Buffer.from(ranks.map((rank) => ZERO + rank)).toString('latin1')
      : used
          .sort((one, other) => one - other)
          .map((index) => sparse(index, ranks[index] ?? 0))
          .join('');
  const counts = [REGISTERS - used.length];
  for (const index of used) {
    const rank = ranks[index] ?? 0;
    while (counts.length <= rank) counts.push(0);
    counts[rank] = (counts[rank] ?? 0) + 1;
    ranks[index] = 0;
  }
  return { sketch, visitors: estimate(counts) };
}
