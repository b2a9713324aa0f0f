<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { onMount } from 'svelte';
  import type { BulkItem } from '$lib/domain/links/responses';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import { saveLinks } from '$lib/ui/links/saved-links';
  import { shrinking } from './shrinking';

  let { items }: { items: BulkItem[] } = $props();

  const links = $derived(items.flatMap((item) => (item.success ? [item.data] : [])));
  let saved = $state(false);

  onMount(() => {
    saved = saveLinks(links);
  });
</script>

<section aria-label="Your short links" class="card">
  <div class="flex flex-wrap items-center justify-between gap-3 p-4 sm:px-6">
    <h2 class="font-medium">{links.length} of {items.length} shortened</h2>
    <CopyButton
      text={links.map((link) => link.shortUrl).join('\n')}
      label="Copy all"
      class="btn-primary min-w-32"
      autofocus
    />
  </div>
  <ol>
    {#each items as item, index (index)}
      <li class="flex flex-wrap items-center gap-x-4 gap-y-2 border-t px-4 py-3 text-sm sm:px-6">
        <div class="min-w-0 grow basis-56" {@attach shrinking}>
          {#if item.success}
            <!-- rel="external" keeps the client router from loading or preloading the link. -->
            <a
              href={item.data.shortUrl}
              target="_blank"
              rel="external noopener"
              data-short-link
              class="link font-mono break-all"
            >
              {item.data.shortUrl}
            </a>
            <p data-long-url class="mt-1 truncate text-muted">{item.data.originalUrl}</p>
            {#if item.data.statsToken}
              <p class="mt-1 text-xs text-muted">
                Statistics token <code class="font-mono break-all select-all">{item.data.statsToken}</code>
              </p>
            {/if}
          {:else}
            <p class="wrap-anywhere text-danger">Not shortened. {item.error}</p>
            <p class="mt-1 line-clamp-2 break-all text-muted">{item.url}</p>
          {/if}
        </div>
        {#if item.success}
          <div class="flex gap-2">
            <a
              href={item.data.manageUrl}
              target="_blank"
              aria-label="Manage {item.data.code}"
              class="btn btn-small"
            >
              Manage
            </a>
            <CopyButton text={item.data.shortUrl} class="btn-small min-w-24" />
          </div>
        {/if}
      </li>
    {/each}
  </ol>
  <div class="flex flex-col gap-3 border-t p-4 sm:flex-row sm:items-center sm:px-6">
    <p class="grow text-sm text-muted">
      Keep the manage links: they are shown once and cannot be recovered.
      {#if saved}This browser has <a href="/-/saved" class="link underline">saved them</a>.{/if}
    </p>
    <CopyButton
      text={links.map((link) => link.manageUrl).join('\n')}
      label="Copy manage links"
      class="btn-small min-w-44"
    />
  </div>
</section>

<div class="mt-6 text-center">
  <a href="/" class="btn"><Plus size={16} /> Shrink another</a>
</div>
