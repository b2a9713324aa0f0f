<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import { enhance } from '$app/forms';
  import type { Failure } from '$lib/domain/result';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { submission } from '$lib/ui/forms/submission.svelte';
  import { sitePath } from '$lib/ui/site-path';

  let { next, failure, providerUrl }: { next: string; failure?: Failure; providerUrl: string | null } =
    $props();

  const request = submission();
</script>

<PageTitle title="Sign in" />

<div class="mx-auto max-w-lg pt-4 sm:pt-20">
  <h1 class="text-center text-xl font-semibold">Sign in as admin</h1>
  <p class="mt-2 mb-8 text-center text-balance text-muted">For whoever runs this server.</p>
  <form
    method="POST"
    action={sitePath('/-/admin?/signIn')}
    use:enhance={request.submit}
    aria-busy={request.sending}
    class="card grid gap-4 p-4 sm:p-6"
  >
    <input type="hidden" name="next" value={next} />
    <TextField
      label="Admin token"
      hint="The ADMIN_TOKEN setting, or else the file admin-token in the server’s data folder."
      error={failure?.message}
      autofocus
      type="password"
      name="token"
      autocomplete="current-password"
      class="font-mono"
    />
    <button class="btn btn-primary">
      <KeyRound size={16} />
      {request.sending ? 'Signing in…' : 'Sign in'}
    </button>
  </form>
  {#if providerUrl}
    <a href="{providerUrl}?next={encodeURIComponent(next)}" rel="external" class="btn mt-6 w-full">
      Continue with single sign-on
    </a>
  {/if}
</div>
