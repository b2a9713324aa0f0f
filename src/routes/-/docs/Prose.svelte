<!-- @component Text in which backticks mark code. -->
<script lang="ts">
  let { text }: { text: string } = $props();
</script>

{#each text.split('`') as part, index (index)}
  {#if index % 2 === 1}<code class="rounded bg-sunken px-1 text-[0.9em] wrap-anywhere text-ink">
      {part}
    </code>{:else}{part}{/if}
{/each}
