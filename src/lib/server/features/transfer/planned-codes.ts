import { hash } from 'node:crypto';

/** Two words of the code's hash, and one of the destination's. */
const SLOT_WORDS = 3;
const MAX_LOAD = 0.8;

/** The codes that earlier rows would take, at 12 bytes a slot. A Map of a million codes needs some 200 MB. */
export interface PlannedCodes {
  /** Remembers a new code. Of a known one, says whether it came with the same destination. */
  add(code: string, url: string): 'new' | 'same' | 'other';
}

/** Where the code is, or else the empty slot where it belongs. An empty slot starts with zero. */
function findSlot(table: Uint32Array, high: number, low: number): number {
  let at = (low % (table.length / SLOT_WORDS)) * SLOT_WORDS;
  while (table[at] !== 0 && (table[at] !== high || table[at + 1] !== low))
    at = (at + SLOT_WORDS) % table.length;
  return at;
}

function doubled(table: Uint32Array): Uint32Array {
  const larger = new Uint32Array(table.length * 2);
  for (let from = 0; from < table.length; from += SLOT_WORDS) {
    const [high, low] = [table[from] ?? 0, table[from + 1] ?? 0];
    if (high === 0) continue;
    const to = findSlot(larger, high, low);
    for (let word = 0; word < SLOT_WORDS; word++) larger[to + word] = table[from + word] ?? 0;
  }
  return larger;
}

function wordOf(hex: string, index: number): number {
  return parseInt(hex.slice(index * 8, index * 8 + 8), 16);
}

export function createPlannedCodes(): PlannedCodes {
  let table: Uint32Array = new Uint32Array(1280 * SLOT_WORDS);
  let count = 0;
  return {
    add(code, url) {
      const digest = hash('sha256', code);
      const [high, low, urlWord] = [
        wordOf(digest, 0) || 1,
        wordOf(digest, 1),
        wordOf(hash('sha256', url), 0),
      ];
      const at = findSlot(table, high, low);
      if (table[at] !== 0) return table[at + 2] === urlWord ? 'same' : 'other';
      table.set([high, low, urlWord], at);
      if (++count > (MAX_LOAD * table.length) / SLOT_WORDS) table = doubled(table);
      return 'new';
    },
  };
}
