<!-- @component Asks for a token, and sends by itself one that the fragment or the saved links hold. -->
<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import type { SubmitFunction } from '@sveltejs/kit';
  import { tick, untrack } from 'svelte';
  import { enhance } from '$app/forms';
  import { replaceState } from '$app/navigation';
  import { page } from '$app/state';
  import { NO_ANSWER, type Reason } from '$lib/domain/result';
  import type { StatisticsAnswer } from '$lib/domain/statistics/periods';
  import { savedToken } from '$lib/ui/links/saved-links';
  import Field from '$lib/ui/forms/Field.svelte';

  interface Props {
    code: string;
    answer: StatisticsAnswer;
    onanswer: (answer: StatisticsAnswer) => void;
  }

  let { code, answer, onanswer }: Props = $props();

  const PRIVATE = { title: 'These statistics are private', text: 'A token of this link opens them.' };
  const CAUSES: Partial<Record<Reason, typeof PRIVATE>> = {
    expired: { title: 'This link has expired', text: 'Its owner can read its statistics for 30 more days.' },
    not_found: {
      title: 'There is no such link',
      text: 'It was deleted, is misspelt, or has not started. Before its start, only its owner sees it.',
    },
  };

  const { title, text } = $derived((answer.failure && CAUSES[answer.failure.reason]) ?? PRIVATE);
  let token = $state(untrack(() => answer.token ?? ''));
  let sending = $state(false);
  let form: HTMLFormElement;

  // The skip link's #content is a fragment too.
  const fragment = $derived(page.url.hash === '#content' ? '' : page.url.hash.slice(1));

  $effect(() => {
    const known = fragment || untrack(() => (answer.token ? null : savedToken(code)));
    if (!known) return;
    token = known;
    void tick().then(() => form.requestSubmit());
  });

  const submit: SubmitFunction = () => {
    sending = true;
    return ({ result }) => {
      sending = false;
      // The address can now be shared or shown on a screen.
      if (fragment) replaceState(page.url.pathname + page.url.search, {});
      onanswer(('data' in result && result.data) || { token, failure: NO_ANSWER });
    };
  };
</script>

<div class="mx-auto max-w-lg pt-4 sm:pt-20">
  <p class="text-center font-mono text-sm wrap-anywhere text-muted">/{code}</p>
  <h1 class="mt-2 text-center text-xl font-semibold text-balance">{title}</h1>
  <p class="mt-2 mb-8 text-center text-balance text-muted">{text}</p>
  <form
    bind:this={form}
    method="POST"
    use:enhance={submit}
    aria-busy={sending}
    class="card grid gap-4 p-4 sm:p-6"
  >
    <Field
      label="Token"
      hint="Paste the statistics token, the manage token or the whole manage link."
      error={answer.token && answer.failure?.message}
      autofocus
    >
      {#snippet children(control)}
        <input
          {...control}
          bind:value={token}
          name="token"
          required
          autocomplete="off"
          autocapitalize="none"
          spellcheck="false"
          class="input font-mono"
        />
      {/snippet}
    </Field>
    <button class="btn btn-primary"><KeyRound size={16} /> {sending ? 'Opening…' : 'Show statistics'}</button>
  </form>
</div>
