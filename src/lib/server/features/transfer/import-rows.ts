import { formatAmount, LIMITS } from '$lib/domain/limits';
import { success, type Failure, type Result } from '$lib/domain/result';
import type { ImportQuery, ImportSummary, SkippedRow } from '$lib/domain/transfer/import';
import { openImport } from '../../formats/links/open';
import { isSkipped, type ImportRow } from '../../formats/links/types';
import type { Upload } from '../../platform/upload';
import { requireRight } from '../access/admit';
import { can } from '../access/permissions';
import type { Caller, Services } from '../services';
import { noteActivity } from '../workspaces/activity';
import { refreshed } from '../workspaces/sessions';
import { parseHost } from '$lib/domain/domains/domain';
import { missingRecorder } from './missing';
import { checkRow, skippedAs, type CheckedRow } from './check-row';
import { sizeLimit } from './import-limits';
import { createPastClicks } from './past-clicks';
import { placeRows } from './place-rows';
import { createPlannedCodes } from './planned-codes';
import { createRowDomains, type RowDomains } from './row-domains';
import { createRowNotes } from './row-notes';
import { createRowSettings, type SettingRow } from './row-settings';
import { createRowUpdates } from './row-updates';
import { addToSample, choiceIn, understood } from './understood';

/** Small enough that neither this process nor Redis keeps a redirect waiting. */
const BATCH_ROWS = 500;

const CLICKS_LEFT_OUT =
  'The clicks were left out, since the admin has not trusted this workspace. Once that is done, import the file again to add them.';

export interface ImportOptions {
  dryRun: boolean;
  onProgress(bytes: number, rows: number): void;
  /** Hears of links as soon as Redis has them, since their batch may still fail. */
  onStored(count: number): void;
  /** Throws if the disk is too full to go on, or would be after `bytes` more. */
  requireRoom(bytes?: number): Promise<void>;
}

interface SortedRows {
  links: CheckedRow[];
  settings: SettingRow[];
  refused: SkippedRow[];
}

function sortRows(
  rows: (ImportRow | SkippedRow)[],
  domains: RowDomains,
  workspace: string | null,
  now: number,
): SortedRows {
  const sorted: SortedRows = { links: [], settings: [], refused: [] };
  const policy = domains.policy();
  for (const row of rows) {
    if (isSkipped(row)) {
      const set = domains.choose(null, 0);
      sorted.refused.push({ domain: (set.ok && set.value.ownDomain) || undefined, ...row });
      continue;
    }
    const { line, url, setting } = row;
    const set = domains.choose(row.origin, setting ? 0 : 1);
    if (!set.ok)
      sorted.refused.push(skippedAs(line, { ...row, ownDomain: parseHost(row.origin ?? '') }, set));
    else if (setting) sorted.settings.push({ line, url, setting, ownDomain: set.value.ownDomain });
    else {
      const checked = checkRow(row, set.value, workspace, policy, now);
      if (isSkipped(checked)) sorted.refused.push(checked);
      else sorted.links.push(checked);
    }
  }
  return sorted;
}

function stoppedAt(refusal: Failure, imported: number): Failure {
  if (imported === 0) return refusal;
  const done = `${formatAmount(imported, 'link is', 'links are')} imported, and the same file again adds the rest.`;
  return { ...refusal, message: `${refusal.message} ${done}` };
}

function withoutClicks(row: CheckedRow): CheckedRow {
  return row.clicks > 0 ? { ...row, clicks: 0, notes: [...row.notes, CLICKS_LEFT_OUT] } : row;
}

async function* batchesOf<T>(lists: AsyncIterable<T[]>): AsyncIterable<T[]> {
  for await (const list of lists) {
    for (let start = 0; start < list.length; start += BATCH_ROWS) yield list.slice(start, start + BATCH_ROWS);
  }
}

/** Imports another shortener's file. */
export async function importRows(
  services: Services,
  caller: Caller,
  upload: Upload,
  query: ImportQuery,
  { dryRun, onProgress, onStored, requireRoom }: ImportOptions,
): Promise<Result<ImportSummary>> {
  let [bytesRead, rowsDone] = [0, 0];
  const file = await openImport(upload, {
    onBytes: (bytes) => (bytesRead = bytes),
    maxBytes: sizeLimit(caller).bytes,
    choice: choiceIn(query),
  });
  if (!file.ok) return file;
  const dryRunCodes = dryRun ? createPlannedCodes() : null;
  const rowNotes = createRowNotes();
  const rowDomains = createRowDomains(services, caller, query);
  const rowSettings = createRowSettings(services, caller, dryRun, rowNotes);
  const updates =
    query.update === 'true' ? createRowUpdates(services, caller, file.value.columns, rowDomains) : null;
  const rememberMissing = missingRecorder(services, caller);
  const pastClicks = createPastClicks(services, upload.size, requireRoom);
  const visits = can(caller, 'importClicks') ? file.value.visits : undefined;
  // Shrink's own totals hold the clicks that it counted itself.
  const catchesUp = file.value.format !== 'shrink-csv';
  const sample: CheckedRow[] = [];
  const totals = { imported: 0, unchanged: 0, clicks: 0, skipped: [] as SkippedRow[], skippedCount: 0 };

  try {
    for await (const rows of batchesOf(file.value.rows)) {
      await requireRoom();
      const others = (await updates?.take(rows)) ?? success(rows);
      if (!others.ok) return stoppedAt(others, dryRun ? 0 : totals.imported);
      const { links, settings, refused } = sortRows(
        others.value,
        rowDomains,
        caller.workspace,
        services.clock(),
      );
      // A key that is revoked meanwhile stops here.
      const refusal =
        (await requireRight(services, await refreshed(services, caller), 'edit')) ??
        (await rowDomains.addChosen());
      if (refusal) return refusal;
      for (const row of settings) {
        const skipped = await rowSettings.apply(row);
        if (skipped) refused.push(skipped);
      }
      const placed = await placeRows(
        services,
        caller,
        can(caller, 'importClicks') ? links : links.map(withoutClicks),
        dryRunCodes,
        onStored,
      );
      if (placed.noRoom) return stoppedAt(placed.noRoom, totals.imported + placed.imported.length);
      const skipped = [...refused, ...placed.skipped].sort((one, other) => one.line - other.line);
      if (!dryRun) await rememberMissing(skipped);
      for (const { line, notes } of placed.imported) rowNotes.add(line, notes);
      addToSample(sample, placed.imported, placed.unchanged);
      totals.imported += placed.imported.length;
      totals.unchanged += placed.unchanged.length;
      totals.clicks += placed.imported.reduce((sum, { clicks }) => sum + clicks, 0);
      const withPast = visits
        ? [...placed.imported, ...placed.unchanged]
        : placed.unchanged.filter(({ clicks }) => catchesUp && clicks > 0);
      if (!dryRun) await pastClicks.addLinks(withPast);
      totals.skippedCount += skipped.length;
      totals.skipped.push(...skipped.slice(0, LIMITS.skippedRowsListed - totals.skipped.length));
      onProgress(bytesRead, (rowsDone += rows.length));
      await services.nextTurn();
    }
    for await (const batch of (!dryRun && visits) || []) {
      await pastClicks.addVisits(batch, (origin) => rowDomains.choose(origin, 0));
      onProgress(bytesRead, (rowsDone += batch.length));
    }
    totals.clicks += await pastClicks.store(
      (share) => visits && onProgress(Math.floor(share * upload.size), rowsDone),
    );
  } finally {
    await pastClicks.close();
    const detail = formatAmount(totals.imported, 'link');
    if (!dryRun && totals.imported > 0)
      await noteActivity(services, caller, caller.workspace, 'links.imported', { detail });
  }
  const edits = await updates?.run(dryRun);
  if (edits?.ok === false) return edits;
  const { domains, notes } = rowDomains.report();
  return success({
    format: file.value.format,
    ...understood(file.value.columns, sample),
    ...totals,
    ...(edits && {
      ...edits.value,
      unchanged: totals.unchanged + edits.value.unchanged,
      skipped: [...totals.skipped, ...edits.value.skipped]
        .sort((one, other) => one.line - other.line)
        .slice(0, LIMITS.skippedRowsListed),
      skippedCount: totals.skippedCount + edits.value.skipped.length,
    }),
    settings: rowSettings.count(),
    domains,
    notes: [...file.value.notes, ...notes, ...rowNotes.sentences()],
  });
}
