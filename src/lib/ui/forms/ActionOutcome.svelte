<!-- @component What the last action did, or why it was refused. It takes the focus if the action's button is gone. -->
<script lang="ts">
  import AsToast from '$lib/ui/AsToast.svelte';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';

  let { done, error, undo }: { done?: string; error?: string; undo?: string } = $props();

  const message = $derived(error ?? done);
  let pressed: HTMLElement | null = null;

  function refocus(element: HTMLElement): void {
    // After SvelteKit has dropped the focus.
    setTimeout(() => (pressed?.isConnected ? pressed : element).focus({ preventScroll: true }));
  }
</script>

<svelte:window onsubmit={({ submitter }) => (pressed = submitter)} />

{#if message}
  {#key message}
    <div tabindex="-1" class="outline-hidden *:mb-6" {@attach refocus}>
      <AsToast kind={error ? 'failure' : 'done'} {message} {undo}>
        {#if error}
          <ErrorText message={error} />
        {:else}
          <p role="status" class="rounded-xl bg-good-pale p-3 text-sm wrap-anywhere text-good">{done}</p>
        {/if}
        {#if undo}<button form="undo" name="ids" value={undo} class="btn">Undo</button>{/if}
      </AsToast>
    </div>
  {/key}
{/if}
