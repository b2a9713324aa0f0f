<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Link from '@lucide/svelte/icons/link';
  import LoaderCircle from '@lucide/svelte/icons/loader-circle';
  import type { SubmitFunction } from '@sveltejs/kit';
  import { tick, untrack } from 'svelte';
  import { applyAction, enhance } from '$app/forms';
  import { BLANK_LINK_FIELDS, type LinkFields } from '$lib/domain/link-fields';
  import { failure as toFailure, type Failure } from '$lib/domain/result';
  import ErrorText from '$lib/ui/ErrorText.svelte';
  import Field from '$lib/ui/Field.svelte';
  import ExpiryField from './ExpiryField.svelte';

  interface Props {
    /** What a refused form held, when the page comes back from the server. */
    typed?: LinkFields;
    failure?: Failure;
    defaultTtlSeconds: number | null;
  }

  let { typed = BLANK_LINK_FIELDS, failure, defaultTtlSeconds }: Props = $props();

  const OPTIONS: (keyof LinkFields)[] = ['customAlias', 'ttl_seconds', 'expires_at'];
  const NO_ANSWER = toFailure(
    'unavailable',
    'The server did not answer. Check your connection and try again.',
  );

  const fields = $state(untrack(() => ({ ...typed })));
  let optionsOpen = $state(untrack(() => OPTIONS.some((name) => typed[name] !== '')));
  let sending = $state(false);

  const optionAtFault = $derived(OPTIONS.some((name) => name === failure?.field));
  const errorOf = (name: keyof LinkFields): string | undefined =>
    failure?.field === name ? failure.message : undefined;

  const submit: SubmitFunction = ({ cancel, formElement }) => {
    if (sending) return cancel();
    sending = true;
    return async ({ result }) => {
      sending = false;
      // SvelteKit would swap the form for the error page, and lose what was typed.
      if (result.type === 'error') {
        const refusal = result.status ? toFailure('internal', result.error.message) : NO_ANSWER;
        await applyAction({ type: 'failure', status: result.status ?? 503, data: { failure: refusal } });
      } else await applyAction(result);
      if (result.type !== 'failure') return;

      await tick();
      if (optionAtFault) optionsOpen = true;
      await tick();
      formElement.querySelector<HTMLElement>('[aria-invalid]')?.focus();
    };
  };
</script>

<form method="POST" use:enhance={submit} aria-busy={sending} class="card">
  <div class="p-4">
    <Field label="Long URL" labelHidden error={errorOf('url')} autofocus={!optionAtFault}>
      {#snippet children(control)}
        <div class="relative flex flex-col gap-3 sm:flex-row">
          <Link size={20} class="pointer-events-none absolute top-3.5 left-4 text-muted" />
          <!-- Not type="url", which refuses example.com/page. -->
          <input
            {...control}
            bind:value={fields.url}
            name="url"
            inputmode="url"
            enterkeyhint="go"
            autocomplete="off"
            autocapitalize="none"
            spellcheck="false"
            placeholder="Paste a long URL"
            class="input h-12 pl-12"
          />
          <button class="btn btn-primary btn-large">
            Shrink
            {#if sending}<LoaderCircle size={16} class="animate-spin" />{:else}<ArrowRight size={16} />{/if}
          </button>
        </div>
      {/snippet}
    </Field>
    {#if failure && failure.field !== 'url' && !optionAtFault}
      <ErrorText message={failure.message} />
    {/if}
  </div>

  <details bind:open={optionsOpen} class="group/options border-t">
    <summary
      class="flex cursor-pointer list-none items-center gap-2 rounded-b-2xl px-4 py-3 text-sm text-muted -outline-offset-2 select-none group-open/options:rounded-none hover:text-ink [&::-webkit-details-marker]:hidden"
    >
      <ChevronRight size={16} class="transition-transform group-open/options:rotate-90" />
      <span class="font-medium text-ink">Options</span>
      <span class="ml-auto">Alias and expiry</span>
    </summary>
    <div class="grid gap-6 px-4 pt-2 pb-5">
      <Field
        label="Alias"
        hint="The end of the short link. Leave it empty for a random code."
        error={errorOf('customAlias')}
      >
        {#snippet children(control)}
          <div class="relative font-mono">
            <span aria-hidden="true" class="pointer-events-none absolute top-2 left-3 text-muted">/</span>
            <input
              {...control}
              bind:value={fields.customAlias}
              name="customAlias"
              autocomplete="off"
              autocapitalize="none"
              spellcheck="false"
              placeholder="spring-menu"
              class="input pl-6"
            />
          </div>
        {/snippet}
      </Field>
      <ExpiryField
        bind:choice={fields.ttl_seconds}
        bind:time={fields.expires_at}
        choiceError={errorOf('ttl_seconds')}
        timeError={errorOf('expires_at')}
        {defaultTtlSeconds}
      />
    </div>
  </details>
</form>
