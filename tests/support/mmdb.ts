// The few parts of the MMDB format that a test needs. A value starts with its type (3 bits) and its size.
const text = (value: string) => [(2 << 5) | value.length, ...Buffer.from(value)];
const number = (value: number) => [(5 << 5) | 1, value];
const map = (entries: Record<string, number[]>) => [
  (7 << 5) | Object.keys(entries).length,
  ...Object.entries(entries).flatMap(([name, value]) => [...text(name), ...value]),
];

/** An IPv4 database in which 128.0.0.0/1 is one country, and the rest is unknown. */
export function oneCountryMmdb(country: string): Buffer {
  const [nodeCount, separatorBytes] = [1, 16];
  const tree = [0, 0, nodeCount, 0, 0, nodeCount + separatorBytes];
  return Buffer.from([
    ...tree,
    ...Array(separatorBytes).fill(0),
    ...map({ country: map({ iso_code: text(country) }) }),
    ...Buffer.from('\xab\xcd\xefMaxMind.com', 'latin1'),
    ...map({
      node_count: number(nodeCount),
      record_size: number(24),
      ip_version: number(4),
      build_epoch: number(1),
    }),
  ]);
}
