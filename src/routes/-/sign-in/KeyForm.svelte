<!-- @component Asks for a key, and sends by itself the one in an invitation's fragment. -->
<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import { tick } from 'svelte';
  import { enhance } from '$app/forms';
  import { goto } from '$app/navigation';
  import { page } from '$app/state';
  import { KEY_PREFIX } from '$lib/domain/workspaces/workspace';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import { submission } from '$lib/ui/forms/submission.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';

  let { next, isMain, error }: { next: string; isMain: boolean; error?: string } = $props();

  const request = submission();
  const invited = $derived(page.url.hash.startsWith(`#${KEY_PREFIX}`) ? page.url.hash.slice(1) : '');
  let key = $state('');
  let form: HTMLFormElement;

  async function accept(invitation: string): Promise<void> {
    // Not `replaceState`, which keeps the old address in the entry, so that Back would sign in again.
    await goto(page.url.pathname + page.url.search, { replaceState: true });
    key = invitation;
    await tick();
    form.requestSubmit();
  }

  $effect(() => {
    if (!invited) return;
    // The router starts after the first render.
    const timer = setTimeout(accept, 0, invited);
    return () => clearTimeout(timer);
  });
</script>

<form
  bind:this={form}
  method="POST"
  action="?/key"
  use:enhance={request.submit}
  aria-busy={request.sending}
  class="grid items-start gap-4 p-4 sm:grid-cols-[1fr_auto]"
>
  <FormKey />
  <input type="hidden" name="next" value={next} />
  <TextField
    label="Key"
    hint="Paste a key, which starts with {KEY_PREFIX}, or a whole invitation link."
    {error}
    autofocus={isMain}
    required
    type="password"
    name="key"
    autocomplete="current-password"
    bind:value={key}
    class="font-mono"
  />
  <button class={['btn sm:mt-7', isMain && 'btn-primary']}>
    <KeyRound size={16} />
    {request.sending ? 'Opening…' : 'Open'}
  </button>
</form>
