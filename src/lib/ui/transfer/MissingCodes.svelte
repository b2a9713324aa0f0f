<!-- @component The codes that imports skipped and that still lead nowhere. -->
<script lang="ts">
  import { enhance } from '$app/forms';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import type { MissingLinks } from '$lib/domain/transfer/missing';
  import DownloadSkipped from './DownloadSkipped.svelte';

  const SHOWN = 20;

  let { missing, workspace }: { missing: MissingLinks; workspace?: string } = $props();
</script>

{#if missing.total > 0}
  <section aria-labelledby="missing" class="card mt-6 p-4 sm:p-6">
    <h2 id="missing" class="font-semibold">
      {formatAmount(missing.total, 'code is', 'codes are')} still missing
    </h2>
    <p class="mt-1 text-sm text-muted">
      An import skipped them, so they lead nowhere here. Mend and import them, or dismiss them if nobody needs
      them.
    </p>
    <ul class="mt-3 text-sm">
      {#each missing.links.slice(0, SHOWN) as { code, domain, url, reason } (`${domain}/${code}`)}
        <li class="border-t py-2 wrap-anywhere">
          <span class="font-mono">{domain}/{code}</span>
          <span class="badge">{reason.replaceAll('_', ' ')}</span>
          <span class="block text-muted">{url}</span>
        </li>
      {/each}
    </ul>
    {#if missing.total > SHOWN}<p class="text-sm text-muted">
        And {formatCount(missing.total - SHOWN)} more.
      </p>{/if}
    <form
      method="POST"
      action="?/dismiss{workspace ? `&workspace=${workspace}` : ''}"
      use:enhance
      class="mt-3 flex flex-wrap gap-2"
    >
      <DownloadSkipped rows={missing.links} />
      <button class="btn btn-small">Dismiss all</button>
    </form>
  </section>
{/if}
