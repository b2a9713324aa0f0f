<script lang="ts">
  import TrendingDown from '@lucide/svelte/icons/trending-down';
  import TrendingUp from '@lucide/svelte/icons/trending-up';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import type { Analytics } from '$lib/domain/statistics/analytics';

  /** All time has no period before it to compare with. */
  let { shown, compares }: { shown: Analytics; compares: boolean } = $props();

  const before = $derived(
    shown.series.length === 1 ? 'the day before' : `the ${formatAmount(shown.series.length, 'day')} before`,
  );
</script>

{#snippet figure(name: string, count: number, note: string, previous?: number)}
  <div>
    <dt class="text-sm font-medium text-muted">{name}</dt>
    <dd class="mt-1 text-lg font-semibold md:text-xl">{formatCount(count)}</dd>
    <dd class="min-h-8 text-xs text-muted">
      {#if !compares || previous === undefined}
        {note}
      {:else if previous === 0}
        None in {before}
      {:else if previous === count}
        As in {before}
      {:else}
        {@const Icon = count > previous ? TrendingUp : TrendingDown}
        <span class={['font-medium', count > previous ? 'text-good' : 'text-danger']}>
          <Icon size={14} class="inline" />
          {count > previous ? '+' : '−'}{formatCount(
            Math.max(1, Math.round((100 * Math.abs(count - previous)) / previous)),
          )}%
        </span>
        from {formatCount(previous)} in {before}
      {/if}
    </dd>
  </div>
{/snippet}

<dl class="grid grid-cols-2 gap-4 px-4 pt-4 sm:grid-cols-4 sm:px-6 sm:pt-6">
  {@render figure(
    'Clicks',
    shown.clicks,
    shown.undatedClicks > 0
      ? `${formatCount(shown.undatedClicks)} of them have no day, and are not in the chart`
      : 'By people',
    shown.previous.clicks,
  )}
  {@render figure(
    'Unique visitors',
    shown.uniqueVisitors,
    'Each once a day and link',
    shown.previous.uniqueVisitors,
  )}
  {@render figure('QR scans', shown.scans, 'Among the clicks')}
  {@render figure('Bot clicks', shown.botClicks, 'Not among the clicks')}
</dl>
