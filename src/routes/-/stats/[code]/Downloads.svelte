<!-- @component The period's clicks per day as a file. A token travels in a form's body, never in an address. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { sitePath } from '$lib/ui/site-path';

  let { code, from, token, signedIn }: { code: string; from?: string; token?: string; signedIn: boolean } =
    $props();

  const path = $derived(encodeURIComponent(code));
</script>

<form method="POST" class="flex items-center gap-2 border-t p-3 sm:px-6">
  <p class="grow text-xs text-muted">Days and hours are in UTC.</p>
  {#if token}<input type="hidden" name="token" value={token} />{/if}
  {#each ['CSV', 'JSON'] as name (name)}
    {@const query = new URLSearchParams({ format: name.toLowerCase(), ...(from && { from }) })}
    {#if token || signedIn}
      <button
        formaction={sitePath(`/-/stats/${path}/download?${query}`)}
        aria-label="Download {name}"
        class="btn btn-small"
      >
        <Download size={16} />{name}
      </button>
    {:else}
      <a
        href={sitePath(`/api/v1/stats/${path}/export?${query}`)}
        download
        aria-label="Download {name}"
        class="btn btn-small"
      >
        <Download size={16} />{name}
      </a>
    {/if}
  {/each}
</form>
