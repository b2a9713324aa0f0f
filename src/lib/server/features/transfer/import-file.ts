import { LIMITS } from '$lib/domain/limits';
import { failure, type Result } from '$lib/domain/result';
import { importQuery, type ImportSummary } from '$lib/domain/transfer/import';
import { HEAD_BYTES, TOO_LARGE, type ImportProgress } from '$lib/domain/transfer/upload';
import { validate } from '$lib/domain/validate';
import { isBackup } from '../../formats/backup-file';
import { unpacked } from '../../formats/gzip';
import { isOutage } from '../../platform/errors';
import { spoolUpload } from '../../platform/upload';
import { requireAdmin } from '../access';
import { UNAVAILABLE } from '../outage';
import type { Caller, Uses } from '../services';
import { importRows } from './import-rows';
import { restoreBackup } from './restore';

type Needs = Uses<
  'config' | 'clock' | 'store' | 'blocks' | 'domains' | 'nominate' | 'limit' | 'nextTurn' | 'imports'
>;

const RUNNING = failure('import_running', 'Another import is running. Try again when it has finished.');
const INTERRUPTED =
  'The server lost its storage during the import. Send the same file again: the links that were already imported stay as they are.';

export interface ImportRequest {
  query: unknown;
  /** Not read unless the caller may import. */
  body: AsyncIterable<Result<Uint8Array>>;
  /** Lets a file that is too large be refused at its start. */
  declaredBytes: number;
  /** Called once the whole file has arrived. */
  onArrival(): void;
  onProgress(progress: ImportProgress): void;
}

/** The unpacked body, until it proves too large. What has passed of its start collects in `head`. */
async function* withinLimit(
  { body, declaredBytes }: ImportRequest,
  head: Uint8Array[],
): AsyncIterable<Result<Uint8Array>> {
  let size = 0;
  let isExempt = false;
  for await (const part of unpacked(body)) {
    if (part.ok && size < HEAD_BYTES) head.push(part.value);
    size += part.ok ? part.value.length : 0;
    if (!isExempt && size >= HEAD_BYTES && Math.max(size, declaredBytes) > LIMITS.importBytes) {
      isExempt = isBackup(Buffer.concat(head));
      if (!isExempt) return yield TOO_LARGE;
    }
    yield part;
  }
}

async function receiveAndImport(
  services: Needs,
  caller: Caller,
  request: ImportRequest,
  dryRun: boolean,
): Promise<Result<ImportSummary>> {
  const head: Uint8Array[] = [];
  const spooled = await spoolUpload(services.config.DATA_DIR, withinLimit(request, head));
  if (!spooled.ok) return spooled;
  const upload = spooled.value;
  const onProgress = (bytes: number, rows: number): void =>
    request.onProgress({ bytes, size: upload.size, rows });
  try {
    request.onArrival();
    return await (isBackup(Buffer.concat(head))
      ? restoreBackup(services, upload, { dryRun, onProgress })
      : importRows(services, caller, upload, { dryRun, onProgress }));
  } catch (error) {
    if (!isOutage(error)) throw error;
    return dryRun ? UNAVAILABLE : { ...UNAVAILABLE, message: INTERRUPTED };
  } finally {
    await upload.close();
  }
}

/** Imports a file or restores a backup. Once the file has arrived, it goes on without its caller. */
export async function importFile(
  services: Needs,
  caller: Caller,
  request: ImportRequest,
): Promise<Result<ImportSummary>> {
  const query = (await requireAdmin(services, caller)) ?? validate(importQuery, request.query);
  if (!query.ok) return query;
  if (services.imports.isRunning) return RUNNING;
  services.imports.isRunning = true;
  try {
    return await receiveAndImport(services, caller, request, query.value.dry_run === 'true');
  } finally {
    services.imports.isRunning = false;
  }
}
