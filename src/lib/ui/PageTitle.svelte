<!--
@component
The document's title, with the site's name. Search engines skip a page unless it is `indexed` and among the
`PUBLIC_PAGES`, whose tags the root layout loads.
-->
<script lang="ts">
  import { page } from '$app/state';
  import type { PageHead } from './public-pages';

  let { title, indexed = false }: { title: string; indexed?: boolean } = $props();

  const head: PageHead | null = $derived(indexed ? page.data.head : null);
</script>

<svelte:head>
  <title>{[title, page.data.siteName].filter(Boolean).join(' · ')}</title>
  {#if head}
    <link rel="canonical" href={head.canonical} />
    {#each head.meta as attributes (attributes)}<meta {...attributes} />{/each}
    <!-- Svelte fills in nothing inside a literal script tag. -->
    <svelte:element this={'script'} type="application/ld+json">{head.jsonLd}</svelte:element>
  {:else}
    <meta name="robots" content="noindex" />
  {/if}
</svelte:head>
