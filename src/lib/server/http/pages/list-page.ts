import type { RequestEvent } from '@sveltejs/kit';
import { pickedIn, questionIn, VIEW_NAMES, type ListPage, type View } from '$lib/domain/links/list-page';
import { success } from '$lib/domain/result';
import { may, mayCreate, roleIn } from '../../features/access/permissions';
import { usableHosts } from '../../features/domains/serving';
import { tagsInSight } from '../../features/changes/batch';
import { brokenInSight, mayBeChecked } from '../../features/checks/checks';
import { listLinks } from '../../features/links/lists/search-links';
import { recentClicks } from '../../features/statistics/analytics';

/** It names the caller's workspace, so that a page stays in that one when another tab switches. */
export function viewOf({ url, locals }: Pick<RequestEvent, 'url' | 'locals'>): View {
  const asked = VIEW_NAMES.map((name) => [name, url.searchParams.get(name) || undefined]);
  return { ...Object.fromEntries(asked), workspace: locals.caller.workspace ?? undefined };
}

async function findLinks({ app, caller }: App.Locals, view: View): Promise<ListPage['found']> {
  const { workspace } = caller;
  if (workspace !== null && roleIn(caller, workspace) && !may(caller, 'read', workspace)) return null;
  const list = await listLinks(app, caller, { input: view });
  return list.ok
    ? success({ ...list.value, recent: await recentClicks(app, caller, list.value.links) })
    : list;
}

/** A page of the caller's workspace, or for the admin of the whole server. */
export async function readListPage(event: Pick<RequestEvent, 'url' | 'locals'>): Promise<ListPage> {
  const { locals, url } = event;
  const { app, caller } = locals;
  const view = viewOf(event);
  const [found, tags] = await Promise.all([findLinks(locals, view), tagsInSight(app, caller)]);
  const hosts = usableHosts(app, caller);
  const edit = may(caller, 'edit', caller.workspace);
  const [check, broken] = await Promise.all([
    edit && mayBeChecked(app, caller.workspace),
    brokenInSight(app, caller),
  ]);
  return {
    view,
    broken,
    found,
    tags,
    hosts,
    // The main set's other hosts all mean the same links.
    domains: [new URL(caller.origin).host, ...hosts.filter((host) => app.domains.own().has(host))],
    may: {
      create: caller.workspace !== null && mayCreate(app, caller) && hosts.length > 0,
      edit,
      check,
      ban: false,
    },
    trashDays: app.config.TRASH_DAYS,
    question: questionIn(url.searchParams),
    picked: pickedIn(url.searchParams),
    isCreating: url.searchParams.has('new'),
  };
}
