// The links around every page. They are chosen here, so that the home page need not load the rules.
import type { RequestEvent } from '@sveltejs/kit';
import { phrase, type Translate } from '$lib/domain/languages/wording';
import { isPathOff, type OptionalFeature } from '$lib/domain/optional-features';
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
  /** The header's entries for someone without a workspace. */
  main: Tab[];
  /** Null for someone who is in no workspace and has not signed in. */
  member: { name: string; tabs: Tab[] } | null;
  footer: Tab[];
  /** The id of the entry that is marked. */
  current: string | null;
}

type Entry = { id: string; label: string } & (
  { place: 'main' | 'footer' } | { place: 'workspace'; right: Right }
);

const ABOUT = '/-/about';

/** In a workspace, the header has that workspace's entries alone, and the main ones move to the footer. */
const ENTRIES: Entry[] = [
  { place: 'main', id: '/', label: phrase('New link') },
  { place: 'main', id: '/-/saved', label: phrase('Saved links') },
  { place: 'main', id: '/-/trending', label: phrase('Trending') },
  { place: 'main', id: '/-/unshorten', label: phrase('Unshorten') },
  { place: 'workspace', id: '/-/links', label: phrase('Links'), right: 'read' },
  { place: 'workspace', id: '/-/stats', label: phrase('Statistics'), right: 'read' },
  { place: 'workspace', id: '/-/workspace/activity', label: phrase('Activity'), right: 'read' },
  { place: 'workspace', id: '/-/workspace', label: phrase('Settings'), right: 'manage' },
  { place: 'footer', id: ABOUT, label: phrase('About and privacy') },
  { place: 'footer', id: '/-/docs', label: phrase('API reference') },
  { place: 'footer', id: SIGN_IN, label: phrase('Workspaces') },
  { place: 'footer', id: '/-/admin', label: phrase('Admin') },
];

const tab = (id: string, label: string, path = id): Tab => ({ id, path, label });

/** A page below Links or Settings marks that entry. */
function currentEntry(routeId: string | null): string | null {
  return /^\/-\/(links|workspace(?=\/webhooks))/.exec(routeId ?? '')?.[0] ?? routeId;
}

/** By default for a page that is kept and served to everyone. */
export function strangersNavigation(t: Translate, home = APP_HOME): Navigation {
  const tabsAt = (wanted: Entry['place']): Tab[] =>
    ENTRIES.filter(({ place }) => place === wanted).map(({ id, label }) =>
      tab(id, t(label), id === '/' ? home : id),
    );
  return { main: tabsAt('main'), member: null, footer: tabsAt('footer'), current: null };
}

/** For the visitor of a branded domain, who is offered nothing of the product. */
export function visitorsNavigation(t: Translate): Navigation {
  const { footer } = strangersNavigation(t);
  return { main: [], member: null, footer: footer.filter(({ id }) => id === ABOUT), current: null };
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
  const usual = { ...strangersNavigation(t, formPath(app, caller)), current: currentEntry(route.id) };
  const { main, footer } = usual;
  const query = url.searchParams.get('workspace') ? `?workspace=${caller.workspace}` : '';
  // Those pages are about the whole server, and have tabs of their own.
  if (route.id?.startsWith('/-/admin')) return usual;

  const name = await nameOfCurrent(locals);
  if (name === undefined && caller.memberships.length === 0 && caller.person === null) {
    const expectsMembers = app.config.OIDC_ISSUER !== undefined || app.config.CREATE_ACCESS === 'members';
    return expectsMembers && caller.arrivedOn === null
      ? { ...usual, main: [...main, tab(SIGN_IN, t('Sign in'))] }
      : usual;
  }
  const tabs = ENTRIES.filter(
    (entry) =>
      entry.place === 'workspace' && name !== undefined && may(caller, entry.right, caller.workspace),
  ).map(({ id, label }) => tab(id, t(label), id + query));
  const report = ownReportPath(caller);
  if (report) tabs.push(tab('/-/stats', t('Statistics'), report));
  const onlyReports = caller.workspace !== null && roleIn(caller, caller.workspace) === 'reporter';
  return {
    ...usual,
    main: name === undefined ? main : [],
    footer: name === undefined || onlyReports ? footer : [...main, ...footer],
    member: { name: name ?? t('No workspace'), tabs: [...tabs, tab(SIGN_IN, t('Switch'))] },
  };
}

export function withoutFeatures(navigation: Navigation, hidden: OptionalFeature[]): Navigation {
  const isOffered = ({ id }: Tab): boolean => !isPathOff(hidden, id);
  return {
    ...navigation,
    main: navigation.main.filter(isOffered),
    footer: navigation.footer.filter(isOffered),
  };
}
