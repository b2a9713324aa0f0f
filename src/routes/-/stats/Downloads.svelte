<!-- @component What the page shows, as a file. A token travels in a form's body, never in an address. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { sitePath } from '$lib/ui/site-path';
  import { toSearch, type Query } from '$lib/ui/statistics/query';

  let { query, token }: { query: Query; token?: string } = $props();
</script>

<form method="POST" class="flex gap-2 print:hidden">
  {#if token}<input type="hidden" name="token" value={token} />{/if}
  {#each ['CSV', 'JSON'] as name (name)}
    <button
      formaction={sitePath('/-/analytics') + toSearch({ ...query, format: name.toLowerCase() })}
      aria-label="Download {name}"
      class="btn btn-small"
    >
      <Download size={16} />{name}
    </button>
  {/each}
</form>
