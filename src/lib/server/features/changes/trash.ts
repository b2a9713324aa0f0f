import { z } from 'zod';
import { formatAmount, LIMITS } from '$lib/domain/limits';
import { purgeAt } from '$lib/domain/links/link';
import type { OwnerView } from '$lib/domain/links/responses';
import { failure, success, type Result } from '$lib/domain/result';
import { DAY_MS, isoTime } from '$lib/domain/time';
import { sumsOf } from '$lib/domain/urls/sums';
import { trash } from '../../operations/trash';
import {
  inTrash,
  purgeTrash,
  readOldestTrash,
  readTrashed,
  readTrashPage,
  untrashLink,
  withLinks,
  type Trashed,
} from '../../storage/changes/trash';
import { readClicks } from '../../storage/links/read-links';
import { addUndated, readUndated } from '../../storage/statistics/undated';
import { readWorkspaces } from '../../storage/workspaces/workspaces';
import { can } from '../access/permissions';
import { domainOf, toOwnerView } from '../links/views';
import { operation } from '../operation';
import type { Caller, Services, Uses } from '../services';
import { noteActivity } from '../workspaces/activity';

const NOT_IN_TRASH = failure(
  'not_found',
  'This link is not in the trash. It has been restored, or is gone for good.',
  'id',
);

/** An expired link ends in the trash when it would have ended outside. */
function keptUntil({ config }: Uses<'config'>, { entry, link }: Trashed): number {
  return Math.min(entry.deletedAt + config.TRASH_DAYS * DAY_MS, purgeAt(link) ?? Infinity);
}

/** The operation has checked the caller's right in its workspace, and only the admin has it without one. */
async function findTrashed(services: Services, { workspace }: Caller, id: string): Promise<Result<Trashed>> {
  const found = await readTrashed(services.store, id);
  return found &&
    keptUntil(services, found) > services.clock() &&
    [null, found.link.workspace].includes(workspace)
    ? success(found)
    : NOT_IN_TRASH;
}

export const listTrash = operation(trash.routes.listTrash, async (services, caller, { input }) => {
  const { store, clock } = services;
  const entries = await readTrashPage(store, caller.workspace, input.cursor);
  const kept = (await withLinks(store, entries)).filter((each) => keptUntil(services, each) > clock());
  const links = kept.map(async ({ entry, link }) => ({
    id: entry.id,
    code: link.code,
    domain: domainOf(link),
    originalUrl: link.url,
    title: link.title,
    clicks: await readClicks(inTrash(store, entry.id), entry.ref),
    deletedAt: isoTime(entry.deletedAt),
    deletedBy: entry.deletedBy,
    keptUntil: isoTime(keptUntil(services, { entry, link })),
  }));
  return success({ links: await Promise.all(links), nextCursor: entries[LIMITS.trashPage - 1]?.id ?? null });
});

async function restore(services: Services, caller: Caller, id: string): Promise<Result<OwnerView>> {
  const { store, domains } = services;
  const found = await findTrashed(services, caller, id);
  if (!found.ok) return found;
  const { link, entry } = found.value;
  if (link.ownDomain !== null && !domains.own().has(link.ownDomain))
    return failure(
      'not_found',
      `The domain of “${link.code}”, ${link.ownDomain}, has been removed. Add it again first.`,
    );
  if (link.workspace !== null && (await readWorkspaces(store, [link.workspace])).length === 0)
    return failure(
      'not_found',
      `The workspace of “${link.code}” has been deleted, so the link cannot come back.`,
    );

  const [undated = 0] = await readUndated(inTrash(store, id), [link]);
  const clicks = await untrashLink(store, found.value, can(caller, 'claimAnyFreeCode'), services.clock());
  if (clicks === 'gone') return NOT_IN_TRASH;
  if (clicks === 'taken')
    return failure(
      'alias_taken',
      `“${link.code}” has been given to another link, so this one stays in the trash.`,
    );
  // The sums have kept its dated clicks.
  await addUndated(store, [[sumsOf(link), undated]]);
  if (link.listed) await services.queueForTrending(entry.ref);
  await noteActivity(services, caller, link.workspace, 'link.restored', link);
  await services.webhooks.announce({ type: 'link.created', link, clicks });
  return success(toOwnerView(services, caller, link, clicks));
}

export const restoreLink = operation(trash.routes.restoreLink, (services, caller, { id }) =>
  restore(services, caller, id),
);

/** Undoes a page's delete of several links, as one call. A link that is refused stops no other. */
export const restoreLinks = operation(
  {
    permission: trash.routes.restoreLink.permission,
    rate: 'api',
    body: z.strictObject({ ids: z.array(z.string()).min(1).max(LIMITS.trashLinks) }),
  },
  async (services, caller, { input }) => {
    const outcomes: Result<OwnerView>[] = [];
    for (const id of input.ids) outcomes.push(await restore(services, caller, id));
    return success(outcomes);
  },
);

export const purgeLink = operation(trash.routes.purgeLink, async (services, caller, { id }) => {
  const found = await findTrashed(services, caller, id);
  if (!found.ok) return found;
  const { entry, link } = found.value;
  await purgeTrash(services.store, [entry]);
  await noteActivity(services, caller, link.workspace, 'link.purged', link);
  return success({ deleted: 1 });
});

export const emptyTrash = operation(trash.routes.emptyTrash, async (services, caller) => {
  const { store } = services;
  const counts = new Map<string | null, number>();
  let [entries, deleted] = [await readTrashPage(store, caller.workspace), 0];
  while (entries.length > 0) {
    for (const { link } of await withLinks(store, entries)) {
      counts.set(link.workspace, (counts.get(link.workspace) ?? 0) + 1);
      deleted++;
    }
    await purgeTrash(store, entries);
    entries = await readTrashPage(store, caller.workspace, entries.at(-1)?.id);
  }
  for (const [workspace, count] of counts)
    await noteActivity(services, caller, workspace, 'trash.emptied', { detail: formatAmount(count, 'link') });
  return success({ deleted });
});

/** Removes a page of what has had its time, or of the oldest while Redis is nearly full. It says whether there was any. */
export async function sweepTrash({
  store,
  clock,
  config,
  log,
}: Uses<'store' | 'clock' | 'config' | 'log'>): Promise<boolean> {
  const oldest = await readOldestTrash(store, clock());
  const due = oldest.filter(({ deletedAt }) => deletedAt + config.TRASH_DAYS * DAY_MS <= clock());
  const givesWay = due.length === 0 && oldest.length > 0 && (await store.isNearlyFull());
  if (givesWay)
    log.warn(`Redis is nearly full: the trash gives up its oldest ${formatAmount(oldest.length, 'link')}.`);
  await purgeTrash(store, givesWay ? oldest : due);
  return givesWay || due.length > 0;
}
