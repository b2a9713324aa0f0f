import type { Link } from '$lib/domain/links/link';
import { success, type Result } from '$lib/domain/result';
import { isoDate } from '$lib/domain/time';
import { exportLinksQuery } from '$lib/domain/transfer/backup';
import { refOf } from '$lib/domain/urls/ref';
import { validate } from '$lib/domain/validate';
import { CSV_HEADER, csvLines, csvRow } from '../../formats/links-csv';
import { countLinks } from '../../storage/links/lists/link-index';
import { allLinks } from '../../storage/links/lists/walk-links';
import { readClicks } from '../../storage/links/read-links';
import { requireRight } from '../access';
import { shortUrlOf } from '../links/views';
import type { Caller, Uses } from '../services';
import { backupText } from './backup';

type Needs = Uses<'config' | 'clock' | 'store' | 'clicks' | 'limit' | 'domains'>;

export interface LinksExport {
  format: 'jsonl' | 'csv';
  fileName: string;
  text: AsyncIterable<string>;
}

async function* csvText(
  services: Uses<'config' | 'store' | 'domains'>,
  caller: Caller,
): AsyncGenerator<string> {
  const rowOf = async (link: Link): Promise<unknown[]> =>
    csvRow(link, shortUrlOf(services, caller, link), await readClicks(services.store, refOf(link)));
  yield CSV_HEADER;
  for await (const page of allLinks(services.store, { workspace: caller.workspace }))
    yield csvLines(await Promise.all(page.map(rowOf)));
}

export async function exportLinks(
  services: Needs,
  caller: Caller,
  query: unknown,
): Promise<Result<LinksExport>> {
  const parsed =
    (await requireRight(services, caller, 'read')) ??
    (await services.limit(caller, 'bulk')) ??
    validate(exportLinksQuery, query);
  if (!parsed.ok) return parsed;
  // If Redis is away, this fails while there is still a status to say so.
  await countLinks(services.store);
  await services.clicks.flush();
  const { format } = parsed.value;
  const text =
    format === 'csv' ? csvText(services, caller) : backupText(services, { workspace: caller.workspace });
  return success({ format, fileName: `shrink-${isoDate(services.clock())}.${format}`, text });
}
