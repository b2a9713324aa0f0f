<!-- @component What the form made. The home page loads it on demand. -->
<script lang="ts">
  import type { BulkItem, CreatedLink } from '$lib/domain/links/responses';
  import BulkResult from './BulkResult.svelte';
  import ResultCard from './ResultCard.svelte';

  let { link, items }: { link?: CreatedLink; items?: BulkItem[] } = $props();
</script>

{#if link}<ResultCard {link} />{:else if items}<BulkResult {items} />{/if}
