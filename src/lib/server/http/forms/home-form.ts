// Where the home page's form creates, and what stands in its place for someone who may not.
import { phrase, type Translate } from '$lib/domain/languages/wording';
import { failure, type Failure } from '$lib/domain/result';
import { APP_HOME } from '$lib/domain/urls/app-home';
import { mayCreate, roleIn } from '../../features/access/permissions';
import { formPath, usableHosts } from '../../features/domains/serving';
import type { Caller, Uses } from '../../features/services';
import { SIGN_IN } from '../sessions/member-session';
import { currentWorkspace } from '../pages/navigation';

interface Closed {
  title: string;
  text: string;
  href: string;
  button: string;
}

const SHUT_OUT = failure(
  'forbidden',
  phrase(
    'Nothing was created: this browser may no longer create links in that workspace. Sign in to it again, or reload the page.',
  ),
);

/** Null if the caller gets the form. `query` is what was shared, and is still there after signing in. */
export function closedForm(
  { app, caller, basePath }: App.Locals,
  query: string,
  t: Translate,
): Closed | null {
  const usable = usableHosts(app, caller);
  // A closed main domain still offers the open ones.
  const hasHost = caller.arrivedOn === null ? usable.length > 0 : usable.includes(caller.arrivedOn);
  if (mayCreate(app, caller) && hasHost) return null;
  if (caller.arrivedOn !== null) {
    const text = t('You may not create links on {host}.', { host: caller.arrivedOn });
    return {
      title: t('This domain is not open'),
      text,
      href: caller.origin + APP_HOME + query,
      button: t('Go to the main site'),
    };
  }
  const via = (page: string): string =>
    `${basePath}${page}?next=${formPath(app, caller)}${encodeURIComponent(query)}`;
  const workspace = currentWorkspace(caller);
  const isAdminsAlone = app.config.CREATE_ACCESS === 'admin';
  if (workspace && !isAdminsAlone) {
    const text = hasHost
      ? roleIn(caller, workspace.id) === 'reporter'
        ? t('Only members create links here.')
        : t('You are a viewer of “{workspace}”.', { workspace: workspace.name })
      : t('No domain is open to “{workspace}”. Ask the admin.', { workspace: workspace.name });
    return {
      title: t('You cannot create links here'),
      text,
      href: via(SIGN_IN),
      button: t('Switch workspace'),
    };
  }
  const text = isAdminsAlone ? t('Only the admin creates links here.') : t('Only members create links here.');
  return {
    title: t('Sign in to make a link'),
    text,
    href: via(isAdminsAlone ? '/-/admin' : SIGN_IN),
    button: t('Sign in'),
  };
}

/** The form decides, not the cookie: another tab may have switched since the page said where links go. */
export function inWorkspaceOfForm(caller: Caller, form: FormData): Caller {
  const named = form.get('workspace');
  if (typeof named === 'string' && named !== '') return { ...caller, workspace: named };
  return caller.token === null ? { ...caller, workspace: null } : caller;
}

/** The API's words are about tokens, of which a page's user has seen none. */
export function inPageWords(services: Uses<'config'>, caller: Caller, refusal: Failure): Failure {
  const isShutOut = caller.workspace !== null && refusal.field === 'token' && !mayCreate(services, caller);
  return isShutOut ? { ...SHUT_OUT, reason: refusal.reason } : refusal;
}
