import { untrack } from 'svelte';
import { beforeNavigate, goto, preloadData } from '$app/navigation';
import { navigating, page } from '$app/state';
import { queryOf, type ListPage, type View } from '$lib/domain/links/list-page';

/** After the last key, before the server is asked. */
const TYPING_PAUSE_MS = 200;

export interface Browsing {
  /** The search as it is typed, which may be ahead of the list. */
  readonly typed: string;
  type(text: string): void;
  readonly loading: boolean;
  /** The last view that was asked for did not arrive. */
  readonly failed: boolean;
  /** The address of the first page of this view with some changes, unless they name a cursor. */
  href(changes?: View): string;
  /** A form's action, which comes back to this very page. */
  action(name: string): string;
  show(changes?: View): Promise<void>;
}

/** Removes the secret of a pasted manage link or invitation from a search, since that goes into the URL. */
function withoutSecret(typed: string): string {
  return typed.replace(/(\/-\/[^#]*)#.*/, '$1').trim();
}

/** Moves a list from view to view. Call it while a component starts. */
export function browsing(path: string, current: () => View): Browsing {
  let typed = $state(current().search ?? '');
  let wanted = $state.raw<View | null>(null);
  let failed = $state.raw<View | null>(null);
  let searched = current().search ?? '';

  function href(changes: View = {}): string {
    const query = queryOf({ ...current(), cursor: '', ...changes });
    return query ? `${path}?${query}` : path;
  }

  /** Loads before it navigates: a failed navigation would put the error page in place of what is being typed. */
  async function show(changes: View = {}): Promise<void> {
    searched = withoutSecret(typed);
    const next = (wanted = { ...(wanted ?? failed ?? current()), cursor: '', search: searched, ...changes });
    const loaded = await preloadData(href(next)).catch(() => null);
    if (wanted !== next) return;
    // After a failure SvelteKit hands back the present page's data, and after a sign-out there is no list.
    const list = loaded?.type === 'loaded' ? (loaded.data.list as ListPage | null) : null;
    failed = loaded === null || (list && queryOf(list.view) !== queryOf(next)) ? next : null;
    // One search is one step back, however many letters it has.
    const replaceState = Boolean(current().search) && Object.keys(changes).length === 0;
    if (!failed) await goto(href(next), { keepFocus: true, noScroll: true, replaceState });
    if (wanted === next) wanted = null;
  }

  $effect(() => {
    if (withoutSecret(typed) === searched) return;
    const timer = setTimeout(() => withoutSecret(typed) !== searched && show(), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  });

  // Going elsewhere calls off a search that is still to come.
  beforeNavigate(({ type }) => {
    if (type !== 'goto') [wanted, searched] = [null, withoutSecret(typed)];
  });

  // A link, or Back, has brought another view.
  const shown = $derived(queryOf(current()));
  let before = untrack(() => shown);
  $effect(() => {
    if (shown === before) return;
    before = shown;
    untrack(() => {
      failed = null;
      if (!wanted) typed = searched = current().search ?? '';
    });
  });

  return {
    get typed() {
      return typed;
    },
    type: (text) => (typed = text),
    get loading() {
      return wanted !== null || navigating.to?.route.id === page.route.id;
    },
    get failed() {
      return failed !== null;
    },
    href,
    action: (name) => `${path}?/${name}&${queryOf(current())}`,
    show,
  };
}
