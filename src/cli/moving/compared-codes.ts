// Which codes a comparison asks about: the links that are here, those that imports skipped, and those of a file.
import { createReadStream } from 'node:fs';
import { tmpdir } from 'node:os';
import { MAIN, parseHost } from '$lib/domain/domains/domain';
import type { DomainView } from '$lib/domain/domains/schema';
import type { OwnerView } from '$lib/domain/links/responses';
import { success, type Result } from '$lib/domain/result';
import type { MissingLinks } from '$lib/domain/transfer/missing';
import { unpacked } from '$lib/server/formats/gzip';
import { openImport } from '$lib/server/formats/links/open';
import { isSkipped } from '$lib/server/formats/links/types';
import { spoolUpload } from '$lib/server/platform/upload';
import { toSearch } from '$lib/ui/statistics/query';
import type { Access } from '../client/access';
import { callApi } from '../client/api';
import { CommandError, fileError } from '../client/errors';
import { note } from '../client/output';
import { pagesOf } from '../commands/list';

export interface Compared {
  code: string;
  /** Unless it is not among the caller's links. */
  link?: OwnerView;
  /** Why an import skipped it. */
  reason?: string;
}

interface Options {
  domain?: string;
  workspace?: string;
  file?: string;
}

async function* partsOf(path: string): AsyncIterable<Result<Uint8Array>> {
  try {
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) yield success(chunk);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** A file's codes by their old host, which is null where it names none. */
async function readCodes(path: string): Promise<Map<string | null, string[]>> {
  const upload = await spoolUpload(tmpdir(), 0, unpacked(partsOf(path)));
  if (!upload.ok) throw fileError('read', path, upload.message);
  try {
    const file = await openImport(upload.value, { onBytes() {}, maxBytes: Infinity });
    if (!file.ok) throw fileError('read', path, file.message);
    const codes = new Map<string | null, string[]>();
    let withoutCode = 0;
    for await (const rows of file.value.rows) {
      for (const row of rows) {
        const host = isSkipped(row) ? null : parseHost(row.origin ?? '');
        if (row.code && !codes.get(host)?.push(row.code)) codes.set(host, [row.code]);
        if (!row.code && !('setting' in row)) withoutCode++;
      }
    }
    if (withoutCode > 0)
      note(`Rows of the file that have no plain code, and are not compared: ${withoutCode}.`);
    return codes;
  } finally {
    await upload.value.close();
  }
}

/** `unlisted` counts the skipped codes that the server had no room to remember. A file makes up for them. */
export async function codesToCompare(
  access: Access,
  oldHost: string,
  options: Options,
): Promise<{ domain: string; codes: Compared[]; unlisted: number }> {
  const domains = await callApi<DomainView[]>({ ...access, path: '/api/v1/domains' });
  const domain = options.domain ?? (domains.some(({ host }) => host === oldHost) ? oldHost : MAIN);
  const setOf = (name: string | null): string | null =>
    domains.find(({ host, main }) => host === parseHost(name ?? '') && !main)?.host ?? null;
  const codes = new Map<string, Compared>();
  for await (const page of pagesOf('', { ...options, ...access, domain, sort: 'newest' }))
    for (const link of page) codes.set(link.code, { code: link.code, link });

  const path = `/api/v1/import/missing${toSearch({ workspace: options.workspace })}`;
  const missing = await callApi<MissingLinks>({ ...access, path });
  for (const { code, reason, domain: host } of missing.links)
    if (host === setOf(domain) && !codes.has(code)) codes.set(code, { code, reason });

  const inFile = options.file === undefined ? new Map<null, string[]>() : await readCodes(options.file);
  const hasOneHost = [...inFile.keys()].filter(Boolean).length === 1;
  for (const [host, listed] of inFile)
    if (host === null || hasOneHost || setOf(host) === setOf(domain))
      for (const code of listed) if (!codes.has(code)) codes.set(code, { code });

  if (codes.size === 0) {
    const message = 'There is no link to compare. Import first, or name the domain with --domain.';
    throw new CommandError(message, { reason: 'not_found' });
  }
  const unlisted = options.file === undefined ? missing.total - missing.links.length : 0;
  return { domain, codes: [...codes.values()], unlisted };
}
