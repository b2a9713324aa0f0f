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

/** How much of a file's start it takes to tell a backup, which may have any size. */
export const HEAD_BYTES = 1024;

export const TOO_LARGE = failure(
  'too_large',
  `The file is larger than ${LIMITS.importBytes / 2 ** 20} MB, which only a backup may be. Split it, and import the parts one by one.`,
);
