<!-- @component What the form made. The home page loads it on demand. -->
<script lang="ts">
  import type { Shortened } from '$lib/domain/links/pasted-rows';
  import BulkResult from './BulkResult.svelte';
  import { describeResult } from './result-words';
  import ResultCard from './ResultCard.svelte';

  let { link, items, csv = '', workspace = '' }: Shortened & { workspace?: string } = $props();

  const first = $derived(link ?? items?.find((item) => item.success)?.data);
</script>

<p class="mt-2 mb-8 text-center text-balance text-muted">{first && describeResult(first, !link)}</p>
{#if link}<ResultCard {link} {workspace} />{:else if items}<BulkResult {items} {csv} {workspace} />{/if}
