<!-- @component What the last action did, or why it was refused. It takes the focus, since its button may be gone. -->
<script lang="ts">
  import ErrorText from '$lib/ui/ErrorText.svelte';

  let { done, error }: { done?: string; error?: string } = $props();
</script>

{#if done || error}
  {#key `${done} ${error}`}
    <div
      tabindex="-1"
      class="mb-6 outline-hidden"
      {@attach (element) => void setTimeout(() => element.focus())}
    >
      {#if error}
        <ErrorText message={error} />
      {:else}
        <p role="status" class="rounded-xl bg-good-pale p-3 text-sm wrap-anywhere text-good">{done}</p>
      {/if}
    </div>
  {/key}
{/if}
