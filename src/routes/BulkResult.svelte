<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Plus from '@lucide/svelte/icons/plus';
  import { onMount } from 'svelte';
  import { lineForLine, type PastedItem } from '$lib/domain/links/pasted-rows';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import { saveLinks } from '$lib/ui/links/saved-links';
  import { homePath, sitePath } from '$lib/ui/site-path';
  import { hasList } from './has-list';
  import { shrinking } from './shrinking';

  let { items, csv, workspace }: { items: PastedItem[]; csv: string; workspace: string } = $props();

  const links = $derived(items.flatMap((item) => (item.success ? [item.data] : [])));
  const haveTokens = $derived(links.some(({ manageToken }) => manageToken !== null));
  let saved = $state(false);

  /** Blank where a line was blank or refused, so that it can be pasted beside the column that it came from. */
  function column(field: 'shortUrl' | 'manageUrl'): string {
    return lineForLine(items)
      .map((item) => (item?.success ? item.data[field] : ''))
      .join('\n');
  }

  onMount(() => {
    saved = saveLinks(links);
  });
</script>

<section aria-label="Your short links" class="card">
  <div class="flex flex-wrap items-center justify-between gap-3 p-4 sm:px-6">
    <h2 class="font-medium">{links.length} of {items.length} shortened</h2>
    <div class="flex flex-wrap gap-2">
      <!-- The file is in the page itself: the server does not keep the tokens. -->
      <a
        href="data:text/csv;charset=utf-8,{encodeURIComponent(csv.toWellFormed())}"
        download="short-links.csv"
        class="btn"
      >
        <Download size={16} /> Download CSV
      </a>
      <CopyButton text={column('shortUrl')} label="Copy all" class="btn-primary min-w-32" autofocus />
    </div>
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
            {#if item.data.title}<p class="mt-1 wrap-anywhere"><bdi>{item.data.title}</bdi></p>{/if}
            <p data-long-url class="mt-1 line-clamp-3 break-all text-muted">{item.data.originalUrl}</p>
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
            {#if haveTokens || hasList()}<a
                href={item.data.manageUrl}
                target="_blank"
                aria-label="Manage {item.data.code}"
                class="btn btn-small"
              >
                Manage
              </a>{/if}
            <CopyButton text={item.data.shortUrl} class="btn-small min-w-24" />
          </div>
        {/if}
      </li>
    {/each}
  </ol>
  <div class="flex flex-col gap-3 border-t p-4 sm:flex-row sm:items-center sm:px-6">
    {#if haveTokens}
      <p class="grow text-sm text-muted">
        Keep the manage links: they are shown once and cannot be recovered.
        {#if saved}This browser has <a href={sitePath('/-/saved')} class="link underline">saved them</a>.{/if}
      </p>
      <CopyButton text={column('manageUrl')} label="Copy manage links" class="btn-small min-w-44" />
    {:else}<p class="min-w-0 text-sm wrap-anywhere text-muted">
        They belong to the workspace “{workspace}”, so there are no tokens to keep.
      </p>{/if}
  </div>
</section>

<div class="mt-6 text-center">
  <a href={homePath()} class="btn"><Plus size={16} /> Shrink another</a>
</div>
