import type { Link } from '$lib/domain/links/link';
import { success, type Result } from '$lib/domain/result';
import { isoDate } from '$lib/domain/time';
import type { ExportFormat } from '$lib/domain/transfer/export-formats';
import { refOf } from '$lib/domain/urls/ref';
import { CSV_HEADER, csvLines, csvRow } from '../../formats/links-csv';
import { exporting } from '../../operations/exporting';
import { countLinks } from '../../storage/links/lists/link-index';
import { readClicks } from '../../storage/links/read-links';
import { can, may } from '../access/permissions';
import { filteredLinks } from '../changes/jobs';
import { shortUrlOf } from '../links/views';
import { operation } from '../operation';
import type { Caller, Uses } from '../services';
import { backupText } from './backup';

interface ExportFile {
  format: ExportFormat;
  fileName: string;
  text: AsyncGenerator<string>;
}

async function* csvText(
  services: Uses<'config' | 'store' | 'domains'>,
  caller: Caller,
  pages: AsyncIterable<Link[]>,
): AsyncGenerator<string> {
  const rowOf = async (link: Link): Promise<unknown[]> =>
    csvRow(link, shortUrlOf(services, caller, link), await readClicks(services.store, refOf(link)));
  yield CSV_HEADER;
  for await (const page of pages) yield csvLines(await Promise.all(page.map(rowOf)));
}

export const exportLinks = operation(
  exporting.routes.exportLinks,
  async (
    services,
    caller,
    { input: { format, search, tag, domain, state, health } },
  ): Promise<Result<ExportFile>> => {
    // If Redis is away, this fails while there is still a status to say so.
    await countLinks(services.store);
    if (format !== 'jsonl' && format !== 'csv') {
      const { exportSite } = await import('./export-site');
      const file = await exportSite(services, caller, format, { search, tag, domain, state, health });
      return file.ok ? success({ format, ...file.value }) : file;
    }
    await services.clicks.flush();
    const { workspace } = caller;
    const withHashes = may(caller, 'manage', workspace);
    const pages = filteredLinks(services, caller, { search, tag, domain, state, health });
    const only = search || tag || domain || state || health ? pages : undefined;
    const text =
      format === 'csv'
        ? csvText(services, caller, pages)
        : backupText(services, { workspace, withHashes, withWithdrawn: can(caller, 'seeEverything'), only });
    return success({ format, fileName: `shrink-${isoDate(services.clock())}.${format}`, text });
  },
);
