<!-- @component What the last action did, or why it did not. A toast, unless there is a new token to keep. -->
<script lang="ts">
  import { fieldAtFault, type ManageAnswer } from '$lib/domain/links/link-fields';
  import AsToast from '$lib/ui/AsToast.svelte';
  import CopyButton from '$lib/ui/CopyButton.svelte';

  let { answer }: { answer: ManageAnswer } = $props();

  const DONE = {
    save: 'Your changes are saved.',
    nothing: 'There were no changes to save.',
    discard: 'Your edits are discarded. This is the link as it is now.',
    enable: 'The link is enabled.',
    disable: 'The link is disabled. Visitors are told so.',
    lock: 'The link is locked for good.',
    delete: 'The link is deleted.',
    restore: 'The link is restored.',
    card: 'The card is saved. A chat may keep what it has fetched before.',
    goBack: 'The link leads to its earlier destination again.',
    withdraw: 'The entry is withdrawn. Only the admin sees where it led.',
  };

  const shownAtControl = $derived(
    answer.draft &&
      (fieldAtFault(answer.failure, answer.draft.fields) ?? answer.failure?.field?.startsWith('rules[')),
  );
  const message = $derived(answer.failure?.message ?? (answer.done && DONE[answer.done]));
</script>

{#snippet panel()}
  <!-- It takes the focus, which scrolls it into view. -->
  <!-- svelte-ignore a11y_autofocus -->
  <div
    tabindex="-1"
    autofocus
    {@attach (element) => element.focus()}
    class={[
      'scroll-mt-32 rounded-2xl p-4 text-sm outline-hidden',
      answer.failure ? 'bg-danger-pale text-danger' : 'bg-good-pale text-good',
    ]}
  >
    <p role={answer.failure ? 'alert' : 'status'} class="font-medium wrap-anywhere">{message}</p>
    {#if answer.statsToken}
      <p class="mt-1 text-ink">
        This token opens the statistics and nothing else. Save it now: it is shown once.
      </p>
      <div class="mt-3 flex flex-col gap-2 rounded-xl bg-surface p-2 text-ink sm:flex-row sm:items-center">
        <code class="min-w-0 grow px-2 py-1.5 font-mono break-all select-all">{answer.statsToken}</code>
        <CopyButton text={answer.statsToken} label="Copy token" class="btn-small min-w-32" />
      </div>
    {/if}
  </div>
{/snippet}

{#if answer.statsToken}
  {@render panel()}
{:else if message && !shownAtControl}
  <AsToast kind={answer.failure ? 'failure' : 'done'} {message}>{@render panel()}</AsToast>
{/if}
