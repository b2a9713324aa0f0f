import { LIMITS } from '../limits';
import { failure } from '../result';

/** A client that accepts this type gets an import's progress, a line at a time, before the envelope. */
export const PROGRESS_TYPE = 'application/x-ndjson';

/** How far an import has come: `bytes` of the file's `size` are read, and `rows` are done. */
export interface ImportProgress {
  bytes: number;
  size: number;
  rows: number;
}

/** How much of a file's start it takes to tell a backup or a dump, which may have any size. */
export const HEAD_BYTES = 1024;

export const TOO_LARGE = failure(
  'too_large',
  `The file is larger than ${LIMITS.importBytes / 2 ** 20} MB, which only a backup or a database dump may be. Split it, and import the parts one by one.`,
);

const SQL_START = /^\s*(--|#|\/\*|(set|use|create|drop|lock|insert|replace|start)\s)/i;
const SQL_SIGN =
  /^[ \t]*(\/\*M?!\d|(create|drop) (table|database)\b|(insert|replace)( ignore)? into\s|set (names|sql_mode|time_zone)\b|(--|#) .{0,40}\b(mariadb|mysql|sql) dump)/im;

/** Whether a file that starts with this text is a database dump, which may be as large as a backup. */
export function isDump(start: string): boolean {
  return SQL_START.test(start) && SQL_SIGN.test(start);
}

export const PULL_FORMAT = 'shrink-pull';
export const PULL_SOURCES = ['shlink', 'yourls', 'kutt'] as const;

/** Whether it is what `shrink import --from` has gathered, which may be as large too. */
export function isPull(start: string): boolean {
  return start.startsWith(`{"format":"${PULL_FORMAT}"`);
}
