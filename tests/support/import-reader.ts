import type { ColumnChoice, FileColumn } from '$lib/domain/transfer/columns';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { openImport } from '$lib/server/formats/links/open';
import { isSkipped, type ImportRow, type VisitRow } from '$lib/server/formats/links/types';

export interface ReadFile {
  format: string;
  columns: FileColumn[];
  notes: string[];
  links: ImportRow[];
  skipped: SkippedRow[];
  visits: VisitRow[];
}

/** What the import's readers make of a file that arrives in chunks of this size. Throws their refusal. */
export async function readImport(
  file: string | Buffer,
  chunkBytes = 65_536,
  choice: ColumnChoice = {},
): Promise<ReadFile> {
  const bytes = Buffer.from(file);
  const opened = await openImport(
    {
      size: bytes.length,
      async *chunks(start = 0, end = bytes.length) {
        for (let at = start; at < end; at += chunkBytes)
          yield bytes.subarray(at, Math.min(at + chunkBytes, end));
      },
    },
    { choice },
  );
  if (!opened.ok) throw new Error(opened.message);
  const { format, columns, notes, rows, visits } = opened.value;
  const read: ReadFile = { format, columns, notes, links: [], skipped: [], visits: [] };
  for await (const batch of rows) {
    for (const row of batch) {
      if (isSkipped(row)) read.skipped.push(row);
      else read.links.push(row);
    }
  }
  for await (const batch of visits ?? []) read.visits.push(...batch);
  return read;
}
