import type { SubmitFunction } from '@sveltejs/kit';
import { tick } from 'svelte';
import { applyAction } from '$app/forms';
import { failure, NO_ANSWER } from '$lib/domain/result';

export interface Submission {
  readonly sending: boolean;
  submit: SubmitFunction;
}

/** Opens every fold around an element. */
function unfold(element: Element): void {
  for (let fold = element.closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null) {
    fold.open = true;
  }
}

/**
 * For `use:enhance`. Sends one request at a time, keeps the form through any failure, and moves the focus
 * to the control at fault. `kept` gives the part of the page's `form` that a failure must not take away.
 */
export function submission(kept: () => object = () => ({})): Submission {
  let sending = $state(false);
  return {
    get sending() {
      return sending;
    },
    submit({ cancel, formElement }) {
      if (sending) return cancel();
      sending = true;
      return async ({ result }) => {
        sending = false;
        if (result.type === 'success' || result.type === 'redirect') return applyAction(result);

        // On an error SvelteKit would swap the form for the error page, and lose what was typed.
        const data =
          result.type === 'failure'
            ? result.data
            : { failure: result.status ? failure('internal', result.error.message) : NO_ANSWER };
        await applyAction({ type: 'failure', status: result.status ?? 503, data: { ...data, ...kept() } });
        await tick();
        const control = formElement.querySelector<HTMLElement>('[aria-invalid]');
        if (control) unfold(control);
        control?.focus();
      };
    },
  };
}
