// geoip-country's own code costs 17 MB, and a twentieth of each redirect. This reads its two files directly:
// sorted ranges of first address, last address and two letters. Of an IPv6 address they hold the first half.
import { isIPv6 } from 'node:net';
import ipaddr from 'ipaddr.js';
import { ipv4Number } from '$lib/domain/urls/address';

const RECORD_BYTES = 10;
const IPV6_RECORD_BYTES = 18;
const BLOCKS = 2 ** 16;

/** The function takes a valid dotted address, and gives an ISO code or null. */
export function ipv4Countries(file: Buffer): (address: string) => string | null {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const count = Math.floor(file.length / RECORD_BYTES);
  const lastOf = (range: number): number => view.getUint32(range * RECORD_BYTES + 4);
  /** For each /16, the first range that ends in it or after it. */
  const firstRange = new Uint32Array(BLOCKS + 1);
  for (let block = 0, range = 0; block <= BLOCKS; block++) {
    while (range < count && lastOf(range) < block * BLOCKS) range++;
    firstRange[block] = range;
  }
  const names = new Map<number, string>();

  return (address) => {
    const number = ipv4Number(address);
    let low = firstRange[number >>> 16] ?? count;
    let high = firstRange[(number >>> 16) + 1] ?? count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (lastOf(middle) < number) low = middle + 1;
      else high = middle;
    }
    const at = low * RECORD_BYTES;
    if (low === count || view.getUint32(at) > number) return null;
    const letters = view.getUint16(at + 8);
    if (!names.has(letters)) names.set(letters, file.toString('latin1', at + 8, at + 10));
    return names.get(letters) ?? null;
  };
}

/** The function gives an ISO code or null. */
export function ipv6Countries(file: Buffer): (address: string) => string | null {
  const count = Math.floor(file.length / IPV6_RECORD_BYTES);
  return (address) => {
    if (!isIPv6(address)) return null;
    const network = Buffer.from(
      ipaddr.IPv6.parse(address.replace(/%.*/, '')).toByteArray(),
    ).readBigUInt64BE();
    let [low, high] = [0, count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (file.readBigUInt64BE(middle * IPV6_RECORD_BYTES + 8) < network) low = middle + 1;
      else high = middle;
    }
    const at = low * IPV6_RECORD_BYTES;
    return low === count || file.readBigUInt64BE(at) > network
      ? null
      : file.toString('latin1', at + 16, at + 18);
  };
}
