import type { TrashPage } from '$lib/domain/changes/trash';
import { formatAmount } from '$lib/domain/limits';
import type { OwnerView } from '$lib/domain/links/responses';
import { findAccess, type AccessOptions } from '../client/access';
import { callApi } from '../client/api';
import { shownTime } from '../client/link-rows';
import { columns, print, type OutputOptions } from '../client/output';

type Options = OutputOptions & AccessOptions & { restore?: string; purge?: string; empty?: boolean };
type Page = Pick<TrashPage, 'links' | 'nextCursor'>;

export async function trash(options: Options): Promise<void> {
  const access = findAccess(options);
  function call<T>(method: 'GET' | 'POST' | 'DELETE', path: string, cursor = ''): Promise<T> {
    const query = new URLSearchParams({ workspace: options.workspace ?? '', cursor });
    return callApi<T>({ ...access, method, path: `/api/v1/trash${path}?${query}` });
  }

  async function readAll(): Promise<Page['links']> {
    const links: Page['links'] = [];
    for (let cursor: string | null = ''; cursor !== null;) {
      const page: Page = await call('GET', '', cursor);
      links.push(...page.links);
      cursor = page.nextCursor;
    }
    return links;
  }

  if (options.restore) {
    // A code means the link that was last deleted under it.
    const typed = options.restore;
    const named = (await readAll()).find(({ domain, code }) =>
      [code, `${domain ?? ''}/${code}`].includes(typed),
    );
    const link = await call<OwnerView>('POST', `/${encodeURIComponent(named?.id ?? typed)}/restore`);
    return print(options, link, () => [`Restored ${link.shortUrl}`]);
  }
  if (options.purge || options.empty) {
    const gone = await call<{ deleted: number }>(
      'DELETE',
      options.purge ? `/${encodeURIComponent(options.purge)}` : '',
    );
    return print(options, gone, () => [`Deleted ${formatAmount(gone.deleted, 'link')} for good`]);
  }
  const links = await readAll();
  const rows = links.map(({ id, domain, code, keptUntil, originalUrl }) => [
    id,
    `${domain ?? ''}/${code}`,
    shownTime(keptUntil) ?? '',
    originalUrl,
  ]);
  return print(options, links, () =>
    rows.length === 0
      ? ['The trash is empty.']
      : columns([['ID', 'LINK', 'KEPT UNTIL', 'DESTINATION'], ...rows]),
  );
}
