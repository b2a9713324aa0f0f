import { failure, success, type Result } from '$lib/domain/result';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { pullLine, pullStart, type PulledLink } from '$lib/domain/transfer/pull';
import { parseJson } from '../text/json';
import { readLines, ROW_LENGTH, tooLong, type Line } from '../text/lines';
import type { Text } from '../text/text';
import type { RawRow, Source } from './formats';

const END = '{"type":"end"}';
const VISITS = '{"type":"visits"';
const MAX_NOTES = 10;

function toRaw(line: number, { origin, code, url, rules, ...link }: PulledLink): RawRow {
  const text = (value: unknown): string => String(value ?? '');
  return {
    line,
    shortUrl: origin === null ? undefined : `${origin}/`,
    code,
    url,
    title: text(link.title),
    tags: JSON.stringify(link.tags ?? []),
    createdAt: text(link.createdAt),
    startsAt: text(link.startsAt),
    expiresAt: text(link.expiresAt),
    clicks: text(link.clicks),
    maxClicks: text(link.maxClicks),
    forwardQuery: text(link.forwardQuery),
    password: text(link.password),
    banned: text(link.banned),
    note: link.note ?? undefined,
    givenRules: rules,
  };
}

function toRows({ line, text }: Line, notes: string[]): (RawRow | SkippedRow)[] {
  if (line === 1 || text === END || text === '' || text.startsWith(VISITS)) return [];
  if (text.length > ROW_LENGTH) return [tooLong(line)];
  const row = pullLine.safeParse(parseJson(text)).data;
  if (!row) return [{ line, reason: 'broken_row', message: 'The line is no link, setting or visit.' }];
  if (row.type === 'link') return [toRaw(line, row)];
  if (row.type === 'note' && notes.length < MAX_NOTES && !notes.includes(row.text)) notes.push(row.text);
  if (row.type === 'note' || row.type === 'visits') return [];
  return [
    { line, setting: row.type, url: row.url, shortUrl: row.origin === null ? undefined : `${row.origin}/` },
  ];
}

/** What the command line has gathered from a running shortener. One that is cut short imports nothing. */
export async function openPull(text: Text, notes: string[]): Promise<Result<Source>> {
  let [first, last] = ['', ''];
  for await (const lines of readLines(text())) {
    first ||= lines[0]?.text ?? '';
    last = lines.findLast((line) => line.text !== '')?.text ?? last;
  }
  const start = pullStart.safeParse(parseJson(first)).data;
  if (!start) return failure('invalid_input', 'This was gathered by a newer Shrink. Upgrade the server.');
  if (last !== END) return failure('invalid_input', 'What was gathered is cut short. Run the command again.');

  return success({
    format: { name: `${start.from}-server` },
    async *read(onBytes) {
      for await (const lines of readLines(text(onBytes))) yield lines.flatMap((line) => toRows(line, notes));
    },
    async *readVisits(onBytes) {
      for await (const lines of readLines(text(onBytes))) {
        yield lines.flatMap((line) => {
          const row = line.text.startsWith(VISITS)
            ? pullLine.safeParse(parseJson(line.text)).data
            : undefined;
          return row?.type === 'visits' ? row : [];
        });
      }
    },
  });
}
