import { formatAmount } from '$lib/domain/limits';
import { failure, type Failure, type Result } from '$lib/domain/result';
import type { ImportQuery, ImportSummary } from '$lib/domain/transfer/import';
import { HEAD_BYTES, isDump, isPull, type ImportProgress } from '$lib/domain/transfer/upload';
import { isBackup } from '../../formats/backup-file';
import { unpacked } from '../../formats/gzip';
import { importing } from '../../operations/importing';
import { requireDiskRoom } from '../../platform/disk';
import { errorCode, errorText, isOutage } from '../../platform/errors';
import { spoolUpload } from '../../platform/upload';
import { can } from '../access/permissions';
import { operation } from '../operation';
import { UNAVAILABLE } from '../outage';
import type { Caller, Services } from '../services';
import { chargeRows, runAlone, sizeLimit } from './import-limits';
import { importRows, type ImportOptions } from './import-rows';
import { redisBytesHere } from './redis-size';
import { restoreBackup } from './restore';
import { domainsRefusal } from './row-domains';
import { choiceIn } from './understood';

const NO_BACKUP = failure(
  'forbidden',
  'Only the admin restores a backup. Import a file of links, such as the CSV export.',
);

export interface ImportRequest {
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
  caller: Caller,
  { body, declaredBytes }: ImportRequest,
  head: Uint8Array[],
): AsyncIterable<Result<Uint8Array>> {
  const limit = sizeLimit(caller);
  let size = 0;
  let isExempt = false;
  for await (const part of unpacked(body)) {
    if (part.ok && size < HEAD_BYTES) head.push(part.value);
    size += part.ok ? part.value.length : 0;
    if (!isExempt && size >= HEAD_BYTES && Math.max(size, declaredBytes) > limit.bytes) {
      const start = Buffer.concat(head);
      const text = start.toString('utf8', 0, HEAD_BYTES);
      isExempt = isBackup(start) || (can(caller, 'importWholeServer') && (isDump(text) || isPull(text)));
      if (!isExempt) return yield limit.refusal;
      if (!can(caller, 'importWholeServer')) return yield NO_BACKUP;
    }
    yield part;
  }
}

function backupRefusal(caller: Caller, query: ImportQuery): Failure | null {
  if (!can(caller, 'importWholeServer')) return NO_BACKUP;
  const [role] = Object.entries(choiceIn(query)).find(([, column]) => column) ?? [];
  if (role)
    return failure('invalid_input', `A backup has no columns. Leave ${role}_column out.`, `${role}_column`);
  if (query.update === 'true')
    return failure(
      'invalid_input',
      'A backup edits no link. Leave update out, or send the CSV export.',
      'update',
    );
  const { domain, workspace, create_domains } = query;
  const field = domain ? 'domain' : workspace ? 'workspace' : create_domains === 'true' && 'create_domains';
  const message = `A backup says itself where its links belong. Leave ${field} out.`;
  return field ? failure('invalid_input', message, field) : null;
}

/** The answer to an import that this error stopped after it had stored so many links. Null for a bug. */
function interruption(error: unknown, stored: number, dryRun: boolean): Failure | null {
  const links = formatAmount(stored, 'link');
  const again = 'send the same file again: it adds the rest, and the links that are in stay as they are.';
  if (['ENOSPC', 'EDQUOT'].includes(errorCode(error) ?? ''))
    return failure(
      'no_disk_space',
      `The server’s disk is nearly full, so the import stopped after adding ${links}. Free some space in DATA_DIR, and ${again}`,
    );
  if (!isOutage(error)) return null;
  if (dryRun) return UNAVAILABLE;
  // Without an answer from Redis, the last batch may be in too.
  const message = errorText(error).startsWith('OOM')
    ? `Redis is full, so the import stopped after adding ${links}. Have the operator raise maxmemory (LOCAL_REDIS_MEMORY for the local Redis) or delete links. Then ${again}`
    : `The server lost its storage after the import had added at least ${links}. When it is back, ${again}`;
  return { ...UNAVAILABLE, message };
}

async function receiveAndImport(
  services: Services,
  caller: Caller,
  request: ImportRequest,
  query: ImportQuery,
): Promise<Result<ImportSummary>> {
  const dryRun = query.dry_run === 'true';
  const head: Uint8Array[] = [];
  const { DATA_DIR } = services.config;
  const spooled = await spoolUpload(
    DATA_DIR,
    await redisBytesHere(services),
    withinLimit(caller, request, head),
  );
  if (!spooled.ok) return spooled;
  const upload = spooled.value;
  let stored = 0;
  const options: ImportOptions = {
    dryRun,
    onProgress: (bytes, rows) => request.onProgress({ bytes, size: upload.size, rows }),
    onStored: (count) => (stored += count),
    // Redis's own files grow with every link.
    async requireRoom(bytes = 0) {
      if (!dryRun) await requireDiskRoom(DATA_DIR, bytes, await redisBytesHere(services));
    },
  };
  try {
    request.onArrival();
    const summary = isBackup(Buffer.concat(head))
      ? (backupRefusal(caller, query) ?? (await restoreBackup(services, caller, upload, options)))
      : ((await chargeRows(services, caller, upload, dryRun, choiceIn(query))) ??
        (await importRows(services, caller, upload, query, options)));
    if (summary.ok && !dryRun) {
      const { format, imported, unchanged, skippedCount } = summary.value;
      const totals = { format, imported, unchanged, skippedCount };
      await services.webhooks.announce({ type: 'import.finished', workspace: caller.workspace, totals });
    }
    return summary;
  } catch (error) {
    const refusal = interruption(error, stored, dryRun);
    if (!refusal) throw error;
    return refusal;
  } finally {
    await upload.close();
  }
}

/** Imports a file or restores a backup. Once the file has arrived, it goes on without its caller. */
export const importFile = operation(
  importing.routes.importFile,
  (services, caller, { input }, request: ImportRequest) =>
    domainsRefusal(services, caller, input) ??
    runAlone(services, caller, () => receiveAndImport(services, caller, request, input)),
);
