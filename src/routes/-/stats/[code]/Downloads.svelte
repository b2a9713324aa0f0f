<!-- @component The period's clicks per day as a file. A token travels in a form's body, never in an address. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { pageLink, pathAbout } from '$lib/ui/links/link-paths';

  let { code, from, token, signedIn }: { code: string; from?: string; token?: string; signedIn: boolean } =
    $props();

  const link = $derived(pageLink(code));
</script>

<form method="POST" class="flex items-center gap-2 border-t p-3 sm:px-6">
  <p class="grow text-xs text-muted">Days and hours are in UTC.</p>
  {#if token}<input type="hidden" name="token" value={token} />{/if}
  {#each ['CSV', 'JSON'] as name (name)}
    {@const query = { format: name.toLowerCase(), from }}
    {#if token || signedIn}
      <button
        formaction={pathAbout(link, '/-/stats/:code/download', query)}
        aria-label="Download {name}"
        class="btn btn-small"
      >
        <Download size={16} />{name}
      </button>
    {:else}
      <a
        href={pathAbout(link, '/api/v1/stats/:code/export', query)}
        download
        aria-label="Download {name}"
        class="btn btn-small"
      >
        <Download size={16} />{name}
      </a>
    {/if}
  {/each}
</form>
