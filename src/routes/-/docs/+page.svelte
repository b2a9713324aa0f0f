<script lang="ts">
  import FileBraces from '@lucide/svelte/icons/file-braces';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import type { PageProps } from './$types';
  import Basics from './Basics.svelte';
  import CallCard from './CallCard.svelte';
  import Contents from './Contents.svelte';
  import Prose from './Prose.svelte';

  let { data }: PageProps = $props();

  const { reference } = $derived(data);
</script>

<PageTitle title="API reference" indexed />

<div class="grid-cols-[12rem_minmax(0,1fr)] items-start gap-10 lg:grid">
  <nav aria-label="Contents" class="sticky top-0 -my-6 -ml-2 max-h-dvh overflow-y-auto py-6 max-lg:hidden">
    <Contents subjects={reference.subjects} />
  </nav>

  <div>
    <h1 class="text-xl font-semibold">API reference</h1>
    {#each reference.introduction as text, index (text)}
      <p class={['mt-3 text-muted', index > 0 && 'text-sm']}><Prose {text} /></p>
    {/each}
    <div class="mt-6 flex flex-wrap items-center justify-between gap-4 rounded-xl border bg-surface p-4">
      <p class="min-w-0 text-sm">
        <span class="block text-xs text-muted">Base URL</span>
        <code class="font-medium wrap-anywhere">{reference.origin}</code>
      </p>
      <a href={sitePath('/openapi.json')} class="btn" data-sveltekit-reload>
        <FileBraces size={16} /> OpenAPI 3.1
      </a>
    </div>

    <details class="mt-4 rounded-xl border bg-surface lg:hidden">
      <summary class="cursor-pointer rounded-xl px-4 py-3 text-sm font-medium">Contents</summary>
      <nav aria-label="Contents" class="px-2 pb-3"><Contents subjects={reference.subjects} /></nav>
    </details>

    <Basics {reference} />

    {#each reference.subjects as { id, name, description, calls } (id)}
      <h2 {id} class="mt-12 scroll-mt-6 text-lg font-semibold">{name}</h2>
      <p class="mt-2 text-sm text-muted"><Prose text={description} /></p>
      {#each calls as call (call.id)}
        <CallCard {call} />
      {/each}
    {/each}
  </div>
</div>
