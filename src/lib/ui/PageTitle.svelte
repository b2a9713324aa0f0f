<!-- @component The document's title, with the site's name. Search engines skip a page unless it is `indexed`. -->
<script lang="ts">
  import { page } from '$app/state';

  let { title, indexed = false }: { title: string; indexed?: boolean } = $props();
</script>

<svelte:head>
  <title>{[title, page.data.siteName].filter(Boolean).join(' · ')}</title>
  {#if !indexed}<meta name="robots" content="noindex" />{/if}
</svelte:head>
