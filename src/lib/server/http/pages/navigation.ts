// The links around every page. They are chosen here, so that the home page need not load the rules.
import type { RequestEvent } from '@sveltejs/kit';
import { phrase, type Translate } from '$lib/domain/languages/wording';
import { APP_HOME } from '$lib/domain/urls/app-home';
import type { Right } from '$lib/domain/workspaces/roles';
import { can, may, roleIn } from '../../features/access/permissions';
import { formPath } from '../../features/domains/serving';
import { orUnavailable } from '../../features/outage';
import type { Caller } from '../../features/services';
import { namesOfWorkspaces } from '../../features/workspaces/search-workspaces';
import { SIGN_IN } from '../sessions/member-session';
import { ownReportPath } from './report-path';

/** `id` is the route at which it is the current one. */
interface Tab {
  id: string;
  path: string;
  label: string;
}

export interface Navigation {
  main: Tab[];
  /** Null for someone who is in no workspace and has not signed in. */
  member: { name: string; tabs: Tab[] } | null;
}

const WORKSPACE_TABS: [id: string, label: string, right: Right][] = [
  ['/-/links', phrase('Links'), 'read'],
  ['/-/stats', phrase('Statistics'), 'read'],
  ['/-/workspace/activity', phrase('Activity'), 'read'],
  ['/-/workspace', phrase('Settings'), 'manage'],
];

const tab = (id: string, label: string, path = id): Tab => ({ id, path, label });

function mainTabs(home: string, t: Translate): Tab[] {
  return [
    tab('/', t('New link'), home),
    tab('/-/saved', t('Saved links')),
    tab('/-/trending', t('Trending')),
    tab('/-/unshorten', t('Unshorten')),
  ];
}

/** For a page that is kept and served to everyone. */
export function strangersNavigation(t: Translate): Navigation {
  return { main: mainTabs(APP_HOME, t), member: null };
}

/** The workspace that the caller is scoped to, if it has a role there. */
export function currentWorkspace({
  memberships,
  workspace: id,
}: Caller): { id: string; name: string } | null {
  const held = memberships.find(({ workspace }) => workspace.id === id)?.workspace;
  return held ? { id: held.id, name: held.name } : null;
}

/** The admin may open any workspace, by naming it in the address. */
async function nameOfCurrent({ app, caller }: App.Locals): Promise<string | undefined> {
  const held = currentWorkspace(caller);
  if (held || !can(caller, 'seeEverything') || caller.workspace === null) return held?.name;
  const names = await orUnavailable(namesOfWorkspaces(app, caller, {}, [caller.workspace]));
  return names.ok ? names.value.get(caller.workspace) : undefined;
}

export async function navigationFor(
  { locals, url, route }: Pick<RequestEvent, 'locals' | 'url' | 'route'>,
  t: Translate,
): Promise<Navigation> {
  const { app, caller } = locals;
  const main = mainTabs(formPath(app, caller), t);
  const query = url.searchParams.get('workspace') ? `?workspace=${caller.workspace}` : '';
  // Those pages are about the whole server, and have tabs of their own.
  if (route.id?.startsWith('/-/admin')) return { main, member: null };

  const name = await nameOfCurrent(locals);
  if (name === undefined && caller.memberships.length === 0 && caller.person === null) {
    const expectsMembers = app.config.OIDC_ISSUER !== undefined || app.config.CREATE_ACCESS === 'members';
    return {
      main: expectsMembers && caller.arrivedOn === null ? [...main, tab(SIGN_IN, t('Sign in'))] : main,
      member: null,
    };
  }
  const tabs = WORKSPACE_TABS.filter(
    ([, , right]) => name !== undefined && may(caller, right, caller.workspace),
  ).map(([id, label]) => tab(id, t(label), id + query));
  const report = ownReportPath(caller);
  if (report) tabs.push(tab('/-/stats', t('Statistics'), report));
  const onlyReports = caller.workspace !== null && roleIn(caller, caller.workspace) === 'reporter';
  return {
    main: onlyReports ? [] : main,
    member: { name: name ?? t('No workspace'), tabs: [...tabs, tab(SIGN_IN, t('Switch'))] },
  };
}
