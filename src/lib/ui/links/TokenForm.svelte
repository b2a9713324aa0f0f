<!-- @component Asks for a link's token, and sends by itself one that the fragment or the saved links hold. -->
<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import { tick, untrack } from 'svelte';
  import { enhance } from '$app/forms';
  import { page } from '$app/state';
  import { refOf } from '$lib/domain/urls/ref';
  import type { Submission } from '../forms/submission.svelte';
  import TextField from '../forms/TextField.svelte';
  import { sitePath } from '../site-path';
  import { labelOf, pageLink, pageQuery } from './link-paths';
  import { savedToken, tokenInFragment } from './saved-links';

  interface Props {
    code: string;
    words: Record<'title' | 'text' | 'label' | 'hint' | 'button', string>;
    request: Submission;
    action?: string;
    required?: boolean;
    typed?: string;
    error?: string;
  }

  let { code, words, request, action, required, typed = '', error }: Props = $props();

  let token = $state(untrack(() => typed));
  let form: HTMLFormElement;

  // Derived, so that an answer, which renews every prop, does not send the token again.
  const fragment = $derived(tokenInFragment(page.url));
  const ref = $derived(refOf(pageLink(code)));

  const ownPath = $derived(page.url.pathname.replace(/^.*?(?=\/-\/)/, '') + pageQuery({}));

  $effect(() => {
    const known = fragment || (untrack(() => typed) ? null : savedToken(ref));
    if (!known) return;
    token = known;
    void tick().then(() => form.requestSubmit());
  });
</script>

<div class="mx-auto max-w-lg pt-4 sm:pt-20">
  <p class="text-center font-mono text-sm wrap-anywhere text-muted">{labelOf(pageLink(code))}</p>
  <h1 class="mt-2 text-center text-xl font-semibold text-balance">{words.title}</h1>
  <p class="mt-2 mb-8 text-center text-balance text-muted">{words.text}</p>
  <form
    bind:this={form}
    method="POST"
    {action}
    use:enhance={request.submit}
    aria-busy={request.sending}
    class="card grid gap-4 p-4 sm:p-6"
  >
    <TextField
      label={words.label}
      hint={words.hint}
      {error}
      {required}
      autofocus
      bind:value={token}
      name="token"
      class="font-mono"
    />
    <button class="btn btn-primary">
      <KeyRound size={16} />
      {request.sending ? 'Opening…' : words.button}
    </button>
  </form>
  <p class="mt-6 text-center text-sm text-muted">
    A workspace’s link has no token.
    <a href={sitePath(`/-/sign-in?next=${encodeURIComponent(ownPath)}`)} class="link underline">
      Sign in to its workspace
    </a>.
  </p>
</div>
