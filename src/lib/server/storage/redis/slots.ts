export const SLOT_COUNT = 16_384;

/** CRC-16/XMODEM, as the cluster specification gives it. */
const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
  return crc;
});

export function slotOf(key: string): number {
  const open = key.indexOf('{');
  const close = open < 0 ? -1 : key.indexOf('}', open);
  let crc = 0;
  for (const byte of Buffer.from(close > open + 1 ? key.slice(open + 1, close) : key)) {
    crc = ((crc << 8) & 0xffff) ^ (CRC_TABLE[(crc >> 8) ^ byte] ?? 0);
  }
  return crc % SLOT_COUNT;
}

let tagNumbers: Uint32Array | undefined;

function findTagNumbers(): Uint32Array {
  const numbers = new Uint32Array(SLOT_COUNT);
  for (let number = 1, found = 0; found < SLOT_COUNT; number++) {
    const slot = slotOf(number.toString(36));
    if (numbers[slot] !== 0) continue;
    numbers[slot] = number;
    found++;
  }
  return numbers;
}

/** One short hash tag for each slot, so that a key made from it exists at most 16,384 times. */
export function tagOfSlot(slot: number): string {
  return ((tagNumbers ??= findTagNumbers())[slot] ?? 0).toString(36);
}
