<!-- @component Clicks as bars. They are one stop for Tab, and the arrow keys move among them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { scaleTop, type Series } from '$lib/ui/statistics/chart';
  import { formatAmount } from '$lib/domain/limits';

  let { series, empty }: { series: Series; empty: Snippet } = $props();

  const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumFractionDigits: 1 });

  const { unit, bars } = $derived(series);
  const last = $derived(bars.length - 1);
  const most = $derived(Math.max(...bars.map(({ clicks }) => clicks)));
  const top = $derived(scaleTop(most));
  const labelEvery = $derived(Math.ceil(bars.length / 8));
  let focused = $state(Infinity);
  const elements: HTMLElement[] = $state([]);

  function move(event: KeyboardEvent, index: number): void {
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: last }[event.key];
    if (target === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    elements[target]?.focus();
  }
</script>

<div class="px-4 pt-6 pb-10 sm:px-6">
  <h2 class="sr-only">Clicks per {unit}</h2>
  <div class="relative h-48 sm:h-64">
    <div aria-hidden="true" class="absolute inset-0 flex flex-col justify-between text-xs text-muted">
      {#each [4, 3, 2, 1, 0] as step (step)}
        <div class="flex h-0 items-center gap-2">
          <span class="w-8 text-right">{COMPACT.format((top * step) / 4)}</span>
          <span class={['grow border-t', step === 0 ? 'border-edge' : 'border-dashed']}></span>
        </div>
      {/each}
    </div>
    <ol aria-label="Clicks per {unit}" class="group/chart absolute inset-y-0 right-3 left-10 flex">
      {#each bars as { short, full, clicks, isFilling, hasChange }, index (index)}
        {@const fromEnd = last - index}
        <li class="relative min-w-0 flex-1">
          <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
          <div
            bind:this={elements[index]}
            role="img"
            aria-label="{full}: {formatAmount(clicks, 'click')}{hasChange ? '. The destination changed' : ''}"
            tabindex={index === Math.min(focused, last) ? 0 : -1}
            onfocus={() => (focused = index)}
            onkeydown={(event) => move(event, index)}
            class="group/bar flex h-full items-end justify-center rounded-t-sm outline-offset-0 hover:bg-accent/10 focus:bg-accent/10"
          >
            <span
              style:height={clicks === 0 ? 0 : `max(2px, ${(100 * clicks) / top}%)`}
              class="w-3/4 max-w-16 rounded-t-sm bg-accent-solid transition-[height,opacity] duration-300 forced-color-adjust-none in-aria-busy:opacity-30 in-aria-busy:delay-200"
            ></span>
            <span
              class={[
                'pointer-events-none absolute top-0 z-10 hidden rounded-lg bg-ink px-3 py-2 text-xs whitespace-nowrap text-surface shadow-card group-hover/bar:block group-[:not(:hover)]/chart:group-focus/bar:block',
                index > last / 2 ? 'right-full mr-1' : 'left-full ml-1',
              ]}
            >
              <span class="block text-sm font-semibold">{formatAmount(clicks, 'click')}</span>
              {full}{isFilling ? ', so far' : ''}
              {#if hasChange}<span class="block">The destination changed</span>{/if}
            </span>
          </div>
          {#if hasChange}
            <span class="pointer-events-none absolute inset-y-0 left-1/2 border-l border-dashed border-ink">
              <span class="absolute -top-1 -left-1 -ml-px size-2 rotate-45 bg-ink forced-color-adjust-none"
              ></span>
            </span>
          {/if}
          {#if fromEnd % labelEvery === 0}
            <span
              aria-hidden="true"
              class={[
                'absolute top-full left-1/2 mt-2 -translate-x-1/2 text-xs whitespace-nowrap text-muted',
                (fromEnd / labelEvery) % 2 === 1 && 'max-md:hidden',
              ]}
            >
              {short}
            </span>
          {/if}
        </li>
      {/each}
    </ol>
    {#if bars.some(({ hasChange }) => hasChange)}
      <p
        aria-hidden="true"
        class="absolute right-0 bottom-full mb-2 flex items-center gap-2 text-xs text-muted"
      >
        <span class="size-2 rotate-45 bg-ink"></span>Destination changed
      </p>
    {/if}
    {#if most === 0}
      <div class="pointer-events-none absolute inset-0 left-10 grid place-items-center">
        <div class="rounded-xl bg-surface px-4 py-3 text-center">{@render empty()}</div>
      </div>
    {/if}
  </div>
</div>
