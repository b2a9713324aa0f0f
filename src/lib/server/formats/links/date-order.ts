import type { SkippedRow } from '$lib/domain/transfer/import';
import { readDate, type TwoReadings } from './dates';
import type { RawRow, Source } from './formats';
import { isSkipped } from './types';

export type DateOrder = keyof TwoReadings;

interface WrittenDate extends TwoReadings {
  line: number;
  text: string;
}

const WORDS = { dayFirst: 'the day first', monthFirst: 'the month first' };

function twoWayDates(rows: (RawRow | SkippedRow)[]): WrittenDate[] {
  const dates: WrittenDate[] = [];
  for (const row of rows) {
    if (isSkipped(row)) continue;
    for (const text of [row.createdAt, row.startsAt, row.expiresAt]) {
      if (!text || /^\d{4}/.test(text)) continue;
      const date = readDate(text);
      if (date !== null && typeof date === 'object') dates.push({ ...date, line: row.line, text });
    }
  }
  return dates;
}

export function findAmbiguousDate(rows: (RawRow | SkippedRow)[]): WrittenDate | undefined {
  return twoWayDates(rows).find(
    ({ dayFirst, monthFirst }) => dayFirst !== null && monthFirst !== null && dayFirst !== monthFirst,
  );
}

/** Lets the dates with only one reading decide for the file, and leaves a note where they do not. */
export async function chooseDateOrder(
  source: Source,
  example: WrittenDate,
  notes: string[],
): Promise<DateOrder> {
  let days = 0;
  let months = 0;
  for await (const rows of source.read()) {
    for (const { dayFirst, monthFirst } of twoWayDates(rows)) {
      if (monthFirst === null && dayFirst !== null) days++;
      if (dayFirst === null && monthFirst !== null) months++;
    }
    if (days + months >= 1000) break;
  }
  const usuallyDayFirst =
    !/[ap]m\b/i.test(example.text) && (source.suggestsDayFirst || !example.text.includes('/'));
  const order = (days === months ? usuallyDayFirst : days > months) ? 'dayFirst' : 'monthFirst';
  if (days > 0 === months > 0) {
    const cause =
      days > 0
        ? 'The file mixes day-first and month-first dates'
        : 'Day and month are ambiguous in the whole file';
    const day = new Date(example[order] ?? 0).toISOString().slice(0, 10);
    notes.push(
      `${cause}. Ambiguous dates were read with ${WORDS[order]}: “${example.text}” in line ${example.line} is ${day}. If that is wrong, write the dates as year-month-day.`,
    );
  }
  return order;
}
