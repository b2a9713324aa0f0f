<!-- @component The selected links' QR codes, to print or to download. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Printer from '@lucide/svelte/icons/printer';
  import { page } from '$app/state';
  import type { Result } from '$lib/domain/result';
  import ErrorText from '../forms/ErrorText.svelte';
  import PageTitle from '../PageTitle.svelte';

  interface Props {
    listPath: string;
    listQuery: string;
    query: string;
    sheet: Result<{ logos: string; codes: { shortUrl: string; title: string | null; svg: string }[] }>;
  }

  let { listPath, listQuery, query, sheet }: Props = $props();

  const isPlain = $derived(page.url.searchParams.get('logo') === 'false');
</script>

<PageTitle title="QR codes" />

<div class="mb-6 flex flex-wrap items-center gap-2 print:hidden">
  <h1 class="mr-auto text-xl font-semibold">QR codes</h1>
  <a href="{listPath}?{listQuery}" class="btn">All links</a>
  {#if sheet.ok}
    {#if isPlain || sheet.value.logos}
      <a href="{listPath}/qr?{query}&logo={isPlain}" class="btn">{isPlain ? 'With' : 'Without'} logo</a>
    {/if}
    {#each ['PNG', 'SVG'] as name (name)}
      <a
        href="{listPath}/qr/archive?{query}&logo={!isPlain}&format={name.toLowerCase()}"
        data-sveltekit-reload
        class="btn"
      >
        <Download size={16} />ZIP of {name}s
      </a>
    {/each}
    <button class="btn btn-primary noscript:hidden" onclick={() => print()}>
      <Printer size={16} />Print
    </button>
  {/if}
</div>

{#if sheet.ok}
  <!-- eslint-disable svelte/no-at-html-tags -- The server draws these from numbers and Base64 alone. -->
  <svg aria-hidden="true" class="absolute size-0"><defs>{@html sheet.value.logos}</defs></svg>
  <ul class="grid grid-cols-2 gap-4 sm:grid-cols-4 print:grid-cols-3">
    {#each sheet.value.codes as { shortUrl, title, svg } (shortUrl)}
      <li class="break-inside-avoid rounded-xl border bg-surface p-3 text-center text-sm wrap-anywhere">
        <div aria-hidden="true" class="*:h-auto *:w-full *:rounded-lg">{@html svg}</div>
        {#if title}<p dir="auto" class="mt-2 font-medium">{title}</p>{/if}
        <p class="mt-1 font-mono text-xs">{shortUrl.replace(/^https?:\/\//, '')}</p>
      </li>
    {:else}
      <li class="col-span-full text-muted">No link matches.</li>
    {/each}
  </ul>
{:else}
  <ErrorText message={sheet.message} />
{/if}
