<script lang="ts">
  import { formatCount } from '$lib/domain/limits';
  import { totalsOf, type Reading } from '$lib/domain/statistics/periods';
  import LocalTime from '$lib/ui/LocalTime.svelte';

  let { reading }: { reading: Reading } = $props();

  const totals = $derived(totalsOf(reading));
  const { lastClicked } = $derived(reading.statistics);
</script>

{#snippet figure(name: string, count: number, note: string)}
  <div>
    <dt>{name}</dt>
    <dd class="mt-1 text-lg font-semibold md:text-xl">{formatCount(count)}</dd>
    <dd class="text-xs text-muted">{note}</dd>
  </div>
{/snippet}

<dl
  class="grid grid-cols-2 gap-4 p-4 sm:grid-cols-4 sm:p-6 [&_dt]:text-sm [&_dt]:font-medium [&_dt]:text-muted"
>
  {@render figure('Clicks', totals.clicks, 'By people')}
  {@render figure('Unique visitors', totals.uniqueVisitors, 'Each once a day')}
  {@render figure('Bot clicks', totals.botClicks, 'Not among the clicks')}
  <div>
    <dt>Last click</dt>
    <dd class="mt-2 min-h-10 text-sm font-medium md:mt-4">
      {#if lastClicked}<LocalTime time={lastClicked} />{:else}None yet{/if}
    </dd>
  </div>
</dl>
