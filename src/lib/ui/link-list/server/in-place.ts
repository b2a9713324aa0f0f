import type { ActionResult, SubmitFunction } from '@sveltejs/kit';
import { goto, invalidateAll } from '$app/navigation';
import { page } from '$app/state';
import { queryOf, type ListAnswer } from '$lib/domain/links/list-page';
import { failure, NO_ANSWER } from '$lib/domain/result';
import { toast } from '../../toast.svelte';

function answerIn(result: ActionResult): ListAnswer {
  if (result.type === 'redirect') return { done: 'The tag is changed on all its links.' };
  if (result.type !== 'error') return result.data ?? {};
  return { failure: result.status ? failure('internal', result.error.message) : NO_ANSWER };
}

/** Whether links may have changed. A batch that is refused in part has changed the rest. */
function changesList({ type, status }: ActionResult, answer: ListAnswer): boolean {
  if (type === 'error' || status === 503 || status === 429) return false;
  return !answer.editing && !answer.creating;
}

const IN_PLACE = { invalidateAll: true, replaceState: true, noScroll: true, keepFocus: true };

/** Reloads the list in the form's workspace. The URL may not name that yet, and the cookie may name another. */
async function readAgain(action: URL): Promise<void> {
  const { pathname, search, searchParams } = page.url;
  if (pathname !== action.pathname) return;
  const workspace = action.searchParams.get('workspace') ?? undefined;
  const query = queryOf({ workspace, ...Object.fromEntries(searchParams) });
  await (query === search.slice(1) ? invalidateAll() : goto(`${pathname}?${query}`, IN_PLACE));
}

/**
 * For `use:enhance` on a list's forms. Each sends one request at a time, and the list is read again without
 * losing its place, its focus, or what is typed into another form.
 */
export function inPlace(onAnswer: (answer: ListAnswer) => void): SubmitFunction {
  return ({ action, cancel, formElement: form }) => {
    if (form.ariaBusy) return cancel();
    form.ariaBusy = 'true';
    toast.dismiss();
    return async ({ result }) => {
      const answer = answerIn(result);
      if (result.type === 'redirect') await goto(result.location, IN_PLACE);
      else if (changesList(result, answer)) await readAgain(action);
      form.ariaBusy = null;
      onAnswer(answer);
      if (answer.failure) toast.show('failure', answer.failure.message, answer.undo);
      else if (answer.done) toast.show('done', answer.done, answer.undo);
    };
  };
}

/** Makes a click handler that runs `work` in place of following the link, which remains for pages without scripts. */
export function instead(work: () => void): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    work();
  };
}
