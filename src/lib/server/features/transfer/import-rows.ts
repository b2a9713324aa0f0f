import { LIMITS } from '$lib/domain/limits';
import { success, type Result } from '$lib/domain/result';
import type { ImportSummary, SkippedRow } from '$lib/domain/transfer/import';
import { openImport } from '../../formats/links/open';
import type { Upload } from '../../platform/upload';
import { destinationPolicy } from '../origins';
import type { Caller, Uses } from '../services';
import { checkRow, type CheckedRow } from './check-row';
import { placeRows } from './place-rows';
import { createPlannedCodes } from './planned-codes';
import { createRowNotes } from './row-notes';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'domains' | 'nextTurn'>;

/** Small enough that neither this process nor Redis keeps a redirect waiting. */
const BATCH_ROWS = 500;

export interface ImportOptions {
  dryRun: boolean;
  onProgress(bytes: number, rows: number): void;
}

/** Imports another shortener's file. */
export async function importRows(
  services: Needs,
  caller: Caller,
  upload: Upload,
  { dryRun, onProgress }: ImportOptions,
): Promise<Result<ImportSummary>> {
  let bytesRead = 0;
  const file = await openImport(upload, (bytes) => (bytesRead = bytes));
  if (!file.ok) return file;
  const dryRunCodes = dryRun ? createPlannedCodes() : null;
  const rowNotes = createRowNotes();
  const totals = { imported: 0, unchanged: 0, skipped: [] as SkippedRow[], skippedCount: 0 };

  for await (const rows of file.value.rows) {
    for (let start = 0; start < rows.length; start += BATCH_ROWS) {
      const [policy, now] = [destinationPolicy(services, caller), services.clock()];
      const checked: CheckedRow[] = [];
      const refused: SkippedRow[] = [];
      for (const row of rows.slice(start, start + BATCH_ROWS)) {
        const outcome = 'reason' in row ? row : checkRow(row, policy, now);
        if ('reason' in outcome) refused.push(outcome);
        else checked.push(outcome);
      }
      const placed = await placeRows(services, checked, dryRunCodes);
      const skipped = [...refused, ...placed.skipped].sort((one, other) => one.line - other.line);
      for (const { line, notes } of placed.imported) rowNotes.add(line, notes);
      totals.imported += placed.imported.length;
      totals.unchanged += placed.unchanged;
      totals.skippedCount += skipped.length;
      totals.skipped.push(...skipped.slice(0, LIMITS.skippedRowsListed - totals.skipped.length));
      onProgress(bytesRead, totals.imported + totals.unchanged + totals.skippedCount);
      await services.nextTurn();
    }
  }
  const { format, notes } = file.value;
  return success({ format, ...totals, notes: [...notes, ...rowNotes.sentences()] });
}
