<script lang="ts">
  import CornerDownRight from '@lucide/svelte/icons/corner-down-right';
  import { onMount, untrack } from 'svelte';
  import { page } from '$app/state';
  import { seriesOf } from '$lib/ui/statistics/chart';
  import { currentHourMs, firstDay, periodOf, PERIODS, type Reading } from '$lib/domain/statistics/periods';
  import type { Failure } from '$lib/domain/result';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import CountryCredit from '$lib/ui/CountryCredit.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import { pageLink, previewHref } from '$lib/ui/links/link-paths';
  import Chart from './Chart.svelte';
  import Downloads from './Downloads.svelte';
  import KeyFigures from './KeyFigures.svelte';
  import PeriodPicker from './PeriodPicker.svelte';
  import Lists from './Lists.svelte';
  import { watchStatistics } from './watch';

  let { first, token, onend }: { first: Reading; token?: string; onend: (failure: Failure) => void } =
    $props();

  let reading = $state.raw(untrack(() => first));
  /** Unknown without JavaScript, and until the stream has answered. */
  let live = $state<boolean>();
  let hidden = $state(globalThis.document?.hidden);
  let scripted = $state(false);
  onMount(() => (scripted = true));

  const { statistics } = $derived(reading);
  const code = $derived(statistics.code);
  const signedIn = $derived(page.data.signedIn === true);
  const period = $derived(periodOf(page.url));
  const from = $derived(firstDay(period, currentHourMs(statistics)));
  const series = $derived(seriesOf(reading));
  const blank = $derived.by(() => {
    if (statistics.lastClicked === null && statistics.clicks === 0) {
      return { title: 'No clicks yet', text: 'Share the link, and its first visit will show here.' };
    }
    return reading.period === 'all'
      ? { title: 'Nothing to draw', text: 'The clicks so far have no dates.' }
      : {
          title: `No clicks in the last ${PERIODS[reading.period].name}`,
          text: 'A longer period may show some.',
        };
  });

  $effect(() => {
    // A browser has only six connections to a host, so a tab in the background gives its own back.
    if (hidden) return;
    const asked = period;
    const name = untrack(() => pageLink(code));
    return watchStatistics(
      { name, from, token, signedIn },
      {
        onread: (read) => (reading = { period: asked, statistics: read }),
        onlive: (is) => (live = is),
        onend,
      },
    );
  });
</script>

<svelte:document onvisibilitychange={() => (hidden = document.hidden)} />

<div class="grid grid-cols-1 gap-4 sm:gap-6">
  <div class="flex flex-col gap-x-6 gap-y-3 sm:flex-row sm:items-end sm:justify-between">
    <div class="min-w-0">
      <h1>
        <span class="block text-sm font-medium text-muted">Statistics</span>
        <span class="mt-1 block font-mono text-lg font-medium wrap-anywhere">
          <span class="text-muted">{new URL(statistics.shortUrl).host}/</span><bdi class="text-accent">
            {code}
          </bdi>
        </span>
      </h1>
      <p class="mt-1 flex gap-2 text-sm text-muted">
        <CornerDownRight size={16} class="mt-0.5" />
        {#if statistics.originalUrl}
          <span class="sr-only">Leads to</span>
          <span class="truncate" title={statistics.originalUrl}>{statistics.originalUrl}</span>
        {:else}
          Its destination is not public.
        {/if}
      </p>
    </div>
    <div class="flex shrink-0 gap-2">
      <a href={previewHref(pageLink(code), statistics.shortUrl)} rel="external" class="btn btn-small">
        Preview
      </a>
      <CopyButton text={statistics.shortUrl} class="btn-small min-w-24" />
    </div>
  </div>

  <section
    aria-label="Clicks over time"
    aria-busy={reading.period !== period}
    class="card transition-colors aria-busy:text-muted aria-busy:delay-200"
  >
    <div class="flex items-center justify-between gap-x-3 border-b p-3 sm:px-6">
      <PeriodPicker {period} token={scripted ? undefined : token} />
      <p role="status" class="flex items-center gap-2 text-sm text-muted">
        {#if live !== undefined}
          <span class={['size-2 rounded-full', live ? 'bg-good' : 'bg-danger']}></span>
          <span class="max-sm:sr-only">{live ? 'Live' : 'Reconnecting…'}</span>
        {/if}
      </p>
    </div>
    <KeyFigures {reading} />
    <Chart {series}>
      {#snippet empty()}
        <p class="font-medium">{blank.title}</p>
        <p class="mt-1 text-sm text-balance text-muted">{blank.text}</p>
      {/snippet}
    </Chart>
    <Downloads {code} {from} {token} {signedIn} />
  </section>

  <Lists {statistics} />

  <div>
    <p class="text-center text-xs text-balance text-muted">
      Created <LocalTime time={statistics.createdAt} />
      {#if statistics.expiresAt}· Expiry <LocalTime time={statistics.expiresAt} />{/if}
      · Counted without cookies, and only as sums.
    </p>
    <CountryCredit />
  </div>
</div>
