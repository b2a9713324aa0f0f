/** A client that accepts this type gets an import's progress, a line at a time, before the envelope. */
export const PROGRESS_TYPE = 'application/x-ndjson';

/** How far an import has come: `bytes` of the file's `size` are read, and `rows` are done. */
export interface ImportProgress {
  bytes: number;
  size: number;
  rows: number;
}
