<!-- @component Go back to one entry of the history, or withdraw it. The second reveals a question. -->
<script lang="ts">
  import { enhance } from '$app/forms';
  import type { ManagedLink } from '$lib/domain/links/responses';
  import type { Versions } from '$lib/domain/links/settings';
  import type { Submission } from '$lib/ui/forms/submission.svelte';
  import { actionPath } from '$lib/ui/links/link-paths';

  interface Props {
    link: ManagedLink & Versions;
    index: number;
    token: string;
    request: Submission;
    withdraws: boolean;
  }

  let { link, index, token, request, withdraws }: Props = $props();

  const entry = $derived(link.history[index]);
  const leadsThere = $derived(
    entry?.url === link.originalUrl &&
      entry.forwardPath === link.forwardPath &&
      (entry.expiredUrl ?? null) === link.expiredUrl &&
      JSON.stringify(entry.rules) === JSON.stringify(link.rules),
  );
</script>

{#if entry && !entry.withdrawn}
  <form
    method="POST"
    action={actionPath('goBack')}
    use:enhance={request.submit}
    class="mt-2 flex flex-wrap items-start gap-x-4 gap-y-2"
  >
    <input type="hidden" name="token" value={token} />
    <input type="hidden" name="seen" value={link.seen} />
    <input type="hidden" name="entry" value={link.history.length - index} />
    <input type="hidden" name="replaced_at" value={entry.replacedAt} />
    {#if !leadsThere}<button class="btn btn-small">Go back to this</button>{/if}
    {#if withdraws}
      <details>
        <summary class="w-fit cursor-pointer rounded-sm py-1.5 text-muted hover:text-ink">Withdraw…</summary>
        <p class="mb-2">
          The entry stays in the public history, marked as withdrawn, and only the admin sees where it led.
          This cannot be undone.
        </p>
        <button formaction={actionPath('withdraw')} class="btn btn-small btn-danger">Yes, withdraw</button>
      </details>
    {/if}
  </form>
{/if}
