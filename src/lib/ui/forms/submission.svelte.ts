import type { SubmitFunction } from '@sveltejs/kit';
import { tick } from 'svelte';
import { applyAction } from '$app/forms';
import { failure, NO_ANSWER } from '$lib/domain/result';
import { t } from '../languages/t';
import { toast } from '../toast.svelte';

export interface Submission {
  readonly sending: boolean;
  submit: SubmitFunction;
}

/** Opens every disclosure around an element. */
function reveal(element: Element): void {
  for (
    let details = element.closest('details');
    details;
    details = details.parentElement?.closest('details') ?? null
  ) {
    details.open = true;
  }
}

/** Returns the focus, which SvelteKit drops after a success, to the button or to a new one with the same id. */
function refocus(button: HTMLElement | null): void {
  if (!button || document.activeElement !== document.body) return;
  (button.isConnected ? button : document.getElementById(button.id))?.focus();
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
    submit({ cancel, formElement, submitter }) {
      if (sending) return cancel();
      sending = true;
      toast.dismiss();
      return async ({ result }) => {
        sending = false;
        if (result.type === 'redirect') return applyAction(result);
        if (result.type === 'success') {
          await applyAction(result);
          await tick();
          return refocus(submitter);
        }

        // On an error SvelteKit would swap the form for the error page, and lose what was typed.
        const data =
          result.type === 'failure'
            ? result.data
            : {
                failure: result.status
                  ? failure('internal', t(result.error.message))
                  : { ...NO_ANSWER, message: t(NO_ANSWER.message) },
              };
        await applyAction({ type: 'failure', status: result.status ?? 503, data: { ...kept(), ...data } });
        await tick();
        const control = formElement.querySelector<HTMLElement>('[aria-invalid]');
        if (control) reveal(control);
        control?.focus();
      };
    },
  };
}
