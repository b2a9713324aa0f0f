// Every job over many links runs through here: it chooses them by list or filter, and works in bounded steps.
import type { JobProgress, RefusedLink, Selection } from '$lib/domain/changes/selection';
import { formatCount, LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import type { Right } from '$lib/domain/workspaces/roles';
import { isCode } from '$lib/domain/urls/code';
import { parseRef, refOf } from '$lib/domain/urls/ref';
import { allLinks } from '../../storage/links/lists/walk-links';
import { readClicks, readLinks } from '../../storage/links/read-links';
import { requireRight } from '../access/admit';
import { linkFilter, searchedLink } from '../links/lists/link-filter';
import { onDomain } from '../origins';
import type { Caller, Services } from '../services';
import { refreshed } from '../workspaces/sessions';

/** Few enough that a redirect does not wait behind them. */
const STEP_ITEMS = 50;

export type OnProgress = (progress: JobProgress) => void;

export function refusedLink(ref: string, { reason, message }: Failure): RefusedLink {
  const { code, ownDomain } = parseRef(ref);
  return { code, domain: ownDomain, reason, message };
}

/**
 * Works on some items at a time. It stops, and gives the reason, when the caller loses the right or `work` gives a
 * failure that would meet the next items too, such as a used-up budget.
 */
export async function inSteps<Item>(
  services: Services,
  caller: Caller,
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Failure | null>,
  { onProgress, right = 'edit' }: { onProgress?: OnProgress; right?: Right } = {},
): Promise<Failure | null> {
  for (let done = 0; done < items.length; done += STEP_ITEMS) {
    onProgress?.({ done, total: items.length });
    const lost = done > 0 && (await requireRight(services, await refreshed(services, caller), right));
    if (lost) return lost;
    const step = items.slice(done, done + STEP_ITEMS);
    const stop = (await Promise.all(step.map((item, index) => work(item, done + index)))).find(Boolean);
    if (stop) return stop;
    await services.nextTurn();
  }
  return null;
}

/** The links of the caller's workspace that pass a filter, newest first, a page at a time. */
export async function* filteredLinks(
  services: Services,
  caller: Caller,
  filter: NonNullable<Selection['filter']>,
): AsyncGenerator<Link[]> {
  const { store } = services;
  const passes = linkFilter(services, caller, filter, await searchedLink(services, caller, filter.search));
  for await (const links of allLinks(store, { workspace: caller.workspace, tag: filter.tag })) {
    const clicks = await Promise.all(
      links.map((link) =>
        filter.state && link.maxClicks !== null ? readClicks(store, refOf(link)) : undefined,
      ),
    );
    yield links.filter((link, index) => passes?.(link, clicks[index]) ?? true);
  }
}

/** The refs that a selection means. Named links that are not the workspace's are `refused`, as if they did not exist. */
export async function selectLinks(
  services: Services,
  caller: Caller,
  { links, filter = {} }: Selection,
  max: number = LIMITS.selectedLinks,
): Promise<Result<{ refs: string[]; refused: RefusedLink[] }>> {
  const [refs, refused] = [new Set<string>(), [] as RefusedLink[]];
  const tooMany = failure(
    'too_large',
    `This selects more than ${formatCount(max)} links, which is the limit. Narrow it, and do the rest afterwards.`,
    links ? 'links' : 'filter',
  );
  if (links === undefined) {
    for await (const page of filteredLinks(services, caller, filter)) {
      for (const link of page) refs.add(refOf(link));
      if (refs.size > max) return tooMany;
    }
    return success({ refs: [...refs], refused });
  }
  if (links.length > max) return tooMany;
  const stop = await inSteps(
    services,
    caller,
    links,
    async ({ code, domain = null }) => {
      const ref = refOf({
        ownDomain: onDomain(services, caller, domain).ownDomain,
        code: code.normalize('NFC'),
      });
      const [link] = isCode(code) ? await readLinks(services.store, [ref]) : [];
      if (link && (caller.workspace === null || link.workspace === caller.workspace)) refs.add(ref);
      else refused.push({ code, domain, reason: NO_SUCH_LINK.reason, message: NO_SUCH_LINK.message });
      return null;
    },
    { right: 'read' },
  );
  return stop ?? success({ refs: [...refs], refused });
}

/** For a job that is done for all the links that were named, or for none. */
export async function selectAllOrNone(
  ...selection: Parameters<typeof selectLinks>
): Promise<Result<string[]>> {
  const selected = await selectLinks(...selection);
  if (!selected.ok) return selected;
  const [absent] = selected.value.refused;
  if (!absent) return success(selected.value.refs);
  return { ...NO_SUCH_LINK, message: `“${absent.code.slice(0, 100)}”: ${absent.message}`, field: 'links' };
}
