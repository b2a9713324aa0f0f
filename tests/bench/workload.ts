import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CODE_ALPHABET } from '../../src/lib/domain/urls/code';

export const LINK_COUNT = 10_000;
/** Requests are built before the clock starts. A run that needs more starts over with the same ones. */
const PREBUILT_REQUESTS = 250_000;
/** Enough that an even load never starts over, which would favour some links. */
const EVEN_PER_SECOND = 25_000;

/** Park and Miller's generator: every run draws the same links. */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => (state = (state * 48_271) % modulus) / modulus;
}

/** A destination of 110 characters. Nothing ever requests it. */
export function destination(index: number): string {
  return `https://example.com/articles/${index}?utm_source=newsletter&utm_medium=email&id=`.padEnd(110, 'x');
}

/** Visits in which a few links are hot and most are rare: link `floor(count ^ random())`, counted from 1. */
export function skewedPaths(codes: string[], prefix = '/'): string[] {
  const random = seededRandom(20_240_229);
  const paths = codes.map((code) => prefix + encodeURIComponent(code));
  return Array.from({ length: PREBUILT_REQUESTS }, () => paths[Math.floor(paths.length ** random()) - 1]!);
}

/** Seven characters, as a generated code has. */
function storedCode(index: number): string {
  return `r${index.toString(16).padStart(6, '0')}`;
}

/** Visits that favour none of `count` stored links. Each seed draws others, so no round warms the next. */
export function evenPaths(count: number, seed: number, seconds: number): string[] {
  const random = seededRandom(seed * 7919);
  const length = Math.max(PREBUILT_REQUESTS, seconds * EVEN_PER_SECOND);
  return Array.from({ length }, () => `/${storedCode(Math.floor(random() * count))}`);
}

/** Codes like generated ones, in mixed case, so that each is looked up in lower case too. */
export function unknownPaths(seed: number): string[] {
  const random = seededRandom(seed * 7919);
  const character = (): string => CODE_ALPHABET.charAt(Math.floor(random() * CODE_ALPHABET.length));
  return Array.from({ length: PREBUILT_REQUESTS }, () => `/${Array.from({ length: 7 }, character).join('')}`);
}

/** A YOURLS table of links that nobody has clicked, a second apart. */
export async function writeRows(folder: string, rows: number): Promise<string> {
  function* text(): Iterable<string> {
    let lines = 'keyword,url,title,timestamp,ip,clicks\n';
    for (let index = 0; index < rows; index++) {
      const time = new Date(Date.UTC(2024, 0, 1, 0, 0, index)).toISOString().slice(0, 19).replace('T', ' ');
      lines += `${storedCode(index)},${destination(index)},,${time},,0\n`;
      if (lines.length < 2 ** 20) continue;
      yield lines;
      lines = '';
    }
    yield lines;
  }
  const path = join(folder, `${rows}.csv`);
  await writeFile(path, text());
  return path;
}

/** Every kind of condition, in 19 rules that the workload all but never meets, and then a split. */
export function twentyRules(): object[] {
  const conditions = [
    { before: '2020-01-01T00:00:00Z' },
    { after: '2999-01-01T00:00:00Z' },
    { time: { from: '00:00', to: '24:00' }, zone: 'Europe/Berlin', language: ['is'] },
    { weekday: ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'], zone: 'Asia/Kolkata', country: ['AQ'] },
    { device: ['ios', 'android'], referrer: ['partner.example'] },
    { language: ['de', 'fr', 'pt-BR'] },
    { country: ['VA', 'TV', 'NR'] },
    { referrer: ['ads.example', 'shop.example'] },
    { header: { name: 'user-agent', contains: 'kiosk' } },
    { query: { name: 'ref', equals: 'print' } },
  ];
  const rules = Array.from({ length: 19 }, (_, index) => ({
    when: conditions[index % conditions.length],
    url: destination(index + 1),
  }));
  return [...rules, { split: [20, 21].map((index) => ({ url: destination(index), weight: 1 })) }];
}
