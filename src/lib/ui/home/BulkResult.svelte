<script lang="ts">
  import { page } from '$app/state';
  import Download from '@lucide/svelte/icons/download';
  import Plus from '@lucide/svelte/icons/plus';
  import { onMount } from 'svelte';
  import { lineForLine, type PastedItem } from '$lib/domain/links/pasted-rows';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import Sentence from '$lib/ui/languages/Sentence.svelte';
  import { t } from '$lib/ui/languages/t';
  import { saveLinks } from '$lib/ui/links/saved-links';
  import { homePath, sitePath } from '$lib/ui/site-path';
  import { spelled } from '$lib/ui/links/spelled';
  import { hasList } from './has-list';
  import { shrinking } from './shrinking';

  let { items, csv, workspace }: { items: PastedItem[]; csv: string; workspace: string } = $props();

  const links = $derived(items.flatMap((item) => (item.success ? [item.data] : [])));
  const haveTokens = $derived(links.some(({ manageToken }) => manageToken !== null));
  let saved = $state(false);

  /**
   * Lists one field of each link, with a blank for a blank or refused line, so that it can be pasted beside the
   * original column.
   */
  function column(field: 'shortUrl' | 'manageUrl'): string {
    return lineForLine(items)
      .map((item) => (item?.success ? item.data[field] : ''))
      .map((url) => (url && field === 'shortUrl' ? spelled(url) : url))
      .join('\n');
  }

  onMount(() => {
    if (!page.data.hidden.includes('saved')) saved = saveLinks(links);
  });
</script>

<section aria-label={t('Your short links')} class="card">
  <div class="flex flex-wrap items-center justify-between gap-3 p-4 sm:px-6">
    <h2 class="font-medium">
      {t('{made} of {count} shortened', { made: links.length, count: items.length })}
    </h2>
    <div class="flex flex-wrap gap-2">
      <!-- The file is in the page itself: the server does not keep the tokens. -->
      <a
        href="data:text/csv;charset=utf-8,{encodeURIComponent(csv.toWellFormed())}"
        download="short-links.csv"
        class="btn"
      >
        <Download size={16} />
        {t('Download CSV')}
      </a>
      <CopyButton text={column('shortUrl')} label={t('Copy all')} class="btn-primary min-w-32" autofocus />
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
              {spelled(item.data.shortUrl)}
            </a>
            {#if item.data.title}<p class="mt-1 wrap-anywhere"><bdi>{item.data.title}</bdi></p>{/if}
            <p data-long-url class="mt-1 line-clamp-3 break-all text-muted rtl:text-right">
              {item.data.originalUrl}
            </p>
            {#if item.data.statsToken}
              <p class="mt-1 text-xs text-muted">
                {t('Statistics token')}
                <code class="font-mono break-all select-all">{item.data.statsToken}</code>
              </p>
            {/if}
          {:else}
            <p class="wrap-anywhere text-danger">{t('Not shortened.')} {item.error}</p>
            <p dir="auto" class="mt-1 line-clamp-2 break-all text-muted rtl:text-right">{item.url}</p>
          {/if}
        </div>
        {#if item.success}
          <div class="flex gap-2">
            {#if haveTokens || hasList()}<a
                href={item.data.manageUrl}
                target="_blank"
                aria-label={t('Manage {code}', { code: item.data.code })}
                class="btn btn-small"
              >
                {t('Manage')}
              </a>{/if}
            <CopyButton text={spelled(item.data.shortUrl)} class="btn-small min-w-24" />
          </div>
        {/if}
      </li>
    {/each}
  </ol>
  <div class="flex flex-col gap-3 border-t p-4 sm:flex-row sm:items-center sm:px-6">
    {#if haveTokens}
      <p class="grow text-sm text-muted">
        {t('Keep the manage links: they are shown once and cannot be recovered.')}
        {#if saved}<Sentence
            text={t('This browser has <a>saved them</a>.')}
            href={sitePath('/-/saved')}
          />{/if}
      </p>
      <CopyButton text={column('manageUrl')} label={t('Copy manage links')} class="btn-small min-w-44" />
    {:else}<p class="min-w-0 text-sm wrap-anywhere text-muted">
        {t('They belong to the workspace “{workspace}”, so there are no tokens to keep.', { workspace })}
      </p>{/if}
  </div>
</section>

<div class="mt-6 text-center">
  <a href={homePath()} class="btn"><Plus size={16} /> {t('Shrink another')}</a>
</div>
