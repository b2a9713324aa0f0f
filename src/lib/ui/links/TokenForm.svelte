<!-- @component Asks for the token, and sends by itself one that the fragment or the saved links hold. -->
<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import { tick, untrack } from 'svelte';
  import { enhance } from '$app/forms';
  import { page } from '$app/state';
  import type { Failure } from '$lib/domain/result';
  import Field from '../forms/Field.svelte';
  import { savedToken } from './saved-links';
  import { submission } from '../forms/submission.svelte';

  let { code, typed = '', failure }: { code: string; typed?: string; failure?: Failure } = $props();

  const request = submission();
  let token = $state(untrack(() => typed));
  let form: HTMLFormElement;

  // The skip link's #content is a fragment too.
  const fragment = $derived(page.url.hash === '#content' ? '' : page.url.hash.slice(1));
  // Derived, so that an answer, which renews every prop, does not send the token again.
  const linkCode = $derived(code);

  $effect(() => {
    const known = fragment || (untrack(() => typed) ? null : savedToken(linkCode));
    if (!known) return;
    token = known;
    void tick().then(() => form.requestSubmit());
  });
</script>

<div class="mx-auto max-w-lg pt-4 sm:pt-20">
  <p class="text-center font-mono text-sm wrap-anywhere text-muted">/{code}</p>
  <h1 class="mt-2 text-center text-xl font-semibold">Manage link</h1>
  <p class="mt-2 mb-8 text-center text-balance text-muted">The manage token shows that this link is yours.</p>
  <form
    bind:this={form}
    method="POST"
    action="?/open"
    use:enhance={request.submit}
    aria-busy={request.sending}
    class="card grid gap-4 p-4 sm:p-6"
  >
    <Field
      label="Manage token"
      hint="Paste the manage link, or the part after its #. A lost one cannot be recovered."
      error={failure?.message}
      autofocus
    >
      {#snippet children(control)}
        <input
          {...control}
          bind:value={token}
          name="token"
          autocomplete="off"
          autocapitalize="none"
          spellcheck="false"
          class="input font-mono"
        />
      {/snippet}
    </Field>
    <button class="btn btn-primary"><KeyRound size={16} /> {request.sending ? 'Opening…' : 'Open'}</button>
  </form>
</div>
