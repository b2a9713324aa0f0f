import { LIMITS } from '$lib/domain/limits';
import { failure, type Result } from '$lib/domain/result';
import type { BACKUP_FORMAT } from '$lib/domain/transfer/backup';
import type { ColumnChoice } from '$lib/domain/transfer/columns';
import type { ImportSummary } from '$lib/domain/transfer/import';
import {
  HEAD_BYTES,
  isDump,
  PROGRESS_TYPE,
  TOO_LARGE,
  type ImportProgress,
} from '$lib/domain/transfer/upload';
import { readReply } from '$lib/ui/api-reply';

const PROXY_LIMIT = failure(
  'too_large',
  'A proxy in front of this server refused the file as too large. Raise its limit on request bodies.',
);
const CUT_OFF = failure(
  'unavailable',
  'The connection broke off, or the file has changed since you chose it. Choose it again: an import is safe to repeat.',
);
const BACKUP_MARK: typeof BACKUP_FORMAT = 'shrink-backup';
const SIGNED_OUT = failure('token_required', 'Your session has ended. Reload the page to sign in again.');

/** `rows` is null while the file is on its way to the server. */
export interface Progress {
  share: number;
  rows: number | null;
}

/** In place of a host, which it cannot be. */
export const NEW_DOMAINS = '+';

/** Where the links go. Empty leaves it to the server. */
export interface Placement {
  domain: string;
  workspace: string;
  /** Whether rows edit the links that have their codes. */
  update?: boolean;
}

function queryOf(
  { domain, workspace, update }: Placement,
  choice: ColumnChoice,
  dryRun: boolean,
): URLSearchParams {
  const query = new URLSearchParams({ dry_run: String(dryRun), workspace });
  if (update) query.set('update', 'true');
  if (domain === NEW_DOMAINS) query.set('create_domains', 'true');
  else query.set('domain', domain);
  for (const [role, column] of Object.entries(choice)) if (column) query.set(`${role}_column`, column);
  return query;
}

function lastLine(text: string): string {
  return text.slice(text.lastIndexOf('\n') + 1);
}

async function outcomeOf({ status, responseText }: XMLHttpRequest): Promise<Result<ImportSummary>> {
  if (status === 401) return SIGNED_OUT;
  const envelope = lastLine(responseText.trimEnd());
  const reply = await readReply<ImportSummary>(new Response(envelope));
  const isOurs = reply.ok || /^\{"error":/m.test(responseText);
  if (!isOurs) return status === 413 ? PROXY_LIMIT : CUT_OFF;
  return reply.ok ? reply : { ...reply, field: /"field":"(\w+)"/.exec(envelope)?.[1] };
}

/** Checks a file's size before the upload, since a browser shows the server's refusal only after sending all of it. */
async function isTooLarge(file: File): Promise<boolean> {
  if (file.size <= LIMITS.importBytes) return false;
  const head = await file
    .slice(0, HEAD_BYTES)
    .text()
    .catch(() => '');
  // Only the server can look into a gzip file.
  return !head.startsWith('\x1f') && !isDump(head) && !head.replaceAll('\0', '').includes(BACKUP_MARK);
}

/** Uploads a file. It uses XMLHttpRequest, because `fetch` does not report an upload's progress. */
export async function sendFile(
  path: string,
  file: File,
  placement: Placement,
  choice: ColumnChoice,
  dryRun: boolean,
  onProgress: (progress: Progress) => void,
): Promise<Result<ImportSummary>> {
  if (await isTooLarge(file)) return TOO_LARGE;
  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) => onProgress({ share: loaded / (total || 1), rows: null });
  request.onprogress = () => {
    const text = request.responseText;
    const line = lastLine(text.slice(0, Math.max(text.lastIndexOf('\n'), 0)));
    if (!line.startsWith('{"progress":')) return;
    const { bytes, size, rows } = (JSON.parse(line) as { progress: ImportProgress }).progress;
    onProgress({ share: bytes / (size || 1), rows });
  };
  request.open('POST', `${path}?${queryOf(placement, choice, dryRun)}`);
  request.setRequestHeader('accept', PROGRESS_TYPE);
  request.setRequestHeader('content-type', 'application/octet-stream');
  request.send(file);
  return new Promise((resolve) => (request.onloadend = () => resolve(outcomeOf(request))));
}
