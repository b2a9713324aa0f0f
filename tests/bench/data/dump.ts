// A YOURLS dump with 50 logged clicks for each link, spread over three years.
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DAY_MS } from '$lib/domain/time';
import { destination, seededRandom } from '../workload';

export const VISITS_PER_LINK = 50;
const ROWS_PER_INSERT = 2000;
const AGENT =
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Safari/537.36';
const REFERRERS = [
  'direct',
  'direct',
  'https://news.example.com/item?id=1',
  'https://social.example.org/',
  'https://mail.example.net/',
];
const COUNTRIES = ['DE', 'US', 'US', 'FR', 'JP', ''];

function* inserts(table: string, count: number, rowOf: (index: number) => string): Iterable<string> {
  for (let first = 0; first < count; first += ROWS_PER_INSERT) {
    const rows = Array.from(
      { length: Math.min(ROWS_PER_INSERT, count - first) },
      (_, index) => `(${rowOf(first + index)})`,
    );
    yield `INSERT INTO \`yourls_${table}\` VALUES\n${rows.join(',\n')};\n`;
  }
}

/** Links are made one after another, and each is visited in the two months that follow. */
export async function writeDump(folder: string, links: number): Promise<string> {
  const random = seededRandom(17);
  const pick = (list: string[]): string => list[Math.floor(random() * list.length)]!;
  const startMs = Date.now() - 3 * 365 * DAY_MS;
  const time = (share: number): string =>
    new Date(startMs + share * 3 * 365 * DAY_MS).toISOString().slice(0, 19).replace('T', ' ');
  const visits = links * VISITS_PER_LINK;

  function* text(): Iterable<string> {
    yield '/*!40101 SET NAMES utf8mb4 */;\n';
    yield* inserts('log', visits, (index) => {
      const link = Math.floor(links * Math.max(0, index / visits - random() / 18));
      return `${index},'${time(index / visits)}','y${link}','${pick(REFERRERS)}','${AGENT}','192.0.2.${index % 256}','${pick(COUNTRIES)}'`;
    });
    yield* inserts(
      'url',
      links,
      (index) =>
        `'y${index}','${destination(index)}','Article ${index}','${time(index / links)}','192.0.2.1',0`,
    );
  }
  const path = join(folder, `${links}.sql`);
  await pipeline(text(), createWriteStream(path));
  return path;
}
