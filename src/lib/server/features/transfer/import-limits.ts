// How much each kind of caller may import. Anyone can make an untrusted workspace, so that gets what anyone gets.
import { formatCount, LIMITS, RATES } from '$lib/domain/limits';
import { failure, type Failure } from '$lib/domain/result';
import { TOO_LARGE } from '$lib/domain/transfer/upload';
import type { ColumnChoice } from '$lib/domain/transfer/columns';
import { openImport } from '../../formats/links/open';
import type { Upload } from '../../platform/upload';
import { can, trustOf } from '../access/permissions';
import type { Caller, Uses } from '../services';

const ADVICE = 'Split the file, or ask the admin to trust the workspace.';
const RUNNING = failure('import_running', 'Another import is running. Try again when it has finished.');
const TOO_LARGE_UNTRUSTED = failure(
  'too_large',
  `This workspace can import at most ${LIMITS.bodyBytes / 2 ** 20} MB at a time. ${ADVICE}`,
);

export function sizeLimit(caller: Caller): { bytes: number; refusal: Failure } {
  return can(caller, 'importLargeFiles')
    ? { bytes: LIMITS.importBytes, refusal: TOO_LARGE }
    : { bytes: LIMITS.bodyBytes, refusal: TOO_LARGE_UNTRUSTED };
}

/** The admin and each workspace run one import at a time. No workspace holds up the admin, and no untrusted one another. */
export async function runAlone<T>(
  { imports }: Uses<'imports'>,
  caller: Caller,
  run: () => Promise<T>,
): Promise<T | Failure> {
  const running = imports[trustOf(caller)];
  const name = trustOf(caller) === 'admin' ? '' : (caller.workspace ?? '');
  if (running.has(name) || (running === imports.trusted && running.size >= LIMITS.workspaceImports))
    return RUNNING;
  running.add(name);
  try {
    return await run();
  } finally {
    running.delete(name);
  }
}

/** Counts an untrusted workspace's file as the lists of links that it amounts to. The call itself was the first. */
export async function chargeRows(
  { config, limit }: Uses<'config' | 'limit'>,
  caller: Caller,
  upload: Upload,
  dryRun: boolean,
  choice: ColumnChoice,
): Promise<Failure | null> {
  if (config.RATE_LIMITS === null || can(caller, 'importLargeFiles')) return null;
  const file = await openImport(upload, { maxBytes: sizeLimit(caller).bytes, choice });
  if (!file.ok) return file;
  const allowed = Math.ceil(RATES.bulk * config.RATE_LIMITS) * LIMITS.bulkUrls;
  let rows = 0;
  for await (const batch of file.value.rows) {
    if ((rows += batch.length) > allowed)
      return failure(
        'too_large',
        `This workspace can import at most ${formatCount(allowed)} rows a minute. ${ADVICE}`,
      );
  }
  const calls = Math.ceil(rows / LIMITS.bulkUrls) - 1;
  if (dryRun || calls <= 0) return null;
  const refusal = await limit(caller, 'bulk', calls);
  if (refusal) await limit(caller, 'bulk', -calls);
  return refusal;
}
