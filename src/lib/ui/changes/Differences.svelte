<!-- @component The first links of a change, before and after. -->
<script lang="ts">
  import type { ChangeResult } from '$lib/domain/changes/schema';
  import { differencesOf, linkLabel } from '$lib/domain/changes/words';

  let { sample }: { sample: ChangeResult['sample'] } = $props();
</script>

{#if sample.length > 0}
  <div class="border-t p-4 text-sm sm:p-6">
    <h3 class="font-semibold">The first links, before and after</h3>
    <ul aria-label="Before and after" class="mt-2 space-y-3">
      {#each sample as link, index (index)}
        <li class="wrap-anywhere">
          <bdi class="font-medium">{linkLabel(link)}</bdi>
          {#each differencesOf(link) as { field, before, after } (field)}
            <p class="text-muted">Before, {field}: <bdi>{before}</bdi></p>
            <p>After, {field}: <bdi>{after}</bdi></p>
          {/each}
        </li>
      {/each}
    </ul>
  </div>
{/if}
