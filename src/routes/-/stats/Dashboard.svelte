<!-- @component The one page of statistics: for a link, a tag, a domain, a workspace or the server. -->
<script lang="ts">
  import { onMount, untrack, type Snippet } from 'svelte';
  import { page } from '$app/state';
  import type { Failure } from '$lib/domain/result';
  import { askedIn } from '$lib/domain/statistics/periods';
  import type { Reading } from '$lib/domain/statistics/reading';
  import type { Statistics } from '$lib/domain/statistics/schema';
  import CountryCredit from '$lib/ui/CountryCredit.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import { clicksWithoutHour, dateName, seriesOf } from '$lib/ui/statistics/chart';
  import { toSearch, type Query } from '$lib/ui/statistics/query';
  import Chart from './Chart.svelte';
  import Downloads from './Downloads.svelte';
  import KeyFigures from './KeyFigures.svelte';
  import Lists from './Lists.svelte';
  import PeriodPicker from './PeriodPicker.svelte';
  import { FINAL, pollPeriod, type Poll } from './poll';

  interface Props {
    first: Reading;
    badRange?: Failure;
    /** What the statistics are of, as the API's query says it. */
    scope: Query;
    token?: string;
    /** For one link, from its stream. The period is then read when these change, and otherwise again and again. */
    statistics?: Statistics;
    isStreaming?: boolean;
    onend: (failure: Failure) => void;
    heading: Snippet;
    /** Goes before the last line's words. */
    facts?: Snippet;
  }

  let { first, badRange, scope, token, statistics, isStreaming, onend, heading, facts }: Props = $props();

  let reading = $state.raw(untrack(() => first));
  let error = $state(untrack(() => badRange?.message));
  /** Unknown without JavaScript, and until the server has answered. */
  let isAnswering = $state<boolean>();
  let isLoading = $state(false);
  let hidden = $state(globalThis.document?.hidden);
  let scripted = $state(false);
  let poll: Poll | undefined;
  onMount(() => (scripted = true));

  const { code, ...kept } = $derived(scope);
  const path = $derived(sitePath('/-/analytics') + toSearch({ ...scope, ...askedIn(page.url.searchParams) }));
  const shown = $derived(reading.analytics);
  const live = $derived(code === undefined || isStreaming ? isAnswering : isStreaming);
  const blank = $derived.by(() => {
    if (statistics?.clicks === 0)
      return { title: 'No clicks yet', text: 'Share the link, and its first visit will show here.' };
    if (shown.clicks > 0) return { title: 'Nothing to draw', text: 'The clicks so far have no dates.' };
    return {
      title: 'No clicks in this period',
      text: reading.asked.period === 'all' ? 'The first will show here.' : 'A longer one may show some.',
    };
  });

  $effect(() => {
    if (hidden) return;
    const asked = untrack(() => askedIn(page.url.searchParams));
    isLoading = untrack(() => toSearch({ ...asked }) !== toSearch({ ...reading.asked }));
    poll = pollPeriod(path, token, (answer) => {
      const isRefused = !answer.ok && answer.reason === 'invalid_input';
      isAnswering = answer.ok || isRefused;
      isLoading &&= !isAnswering;
      error = isRefused ? answer.message : undefined;
      if (answer.ok) reading = { asked, analytics: answer.value };
      else if (FINAL.includes(answer.reason)) onend(answer);
      if (answer.ok && code === undefined) poll?.again();
    });
    return poll.stop;
  });

  $effect(() => {
    if (statistics) poll?.again();
  });
</script>

<svelte:document onvisibilitychange={() => (hidden = document.hidden)} />

<div class="grid grid-cols-1 gap-4 sm:gap-6">
  <div
    class="flex flex-col gap-x-6 gap-y-3 sm:has-[details]:flex-wrap sm:flex-row sm:items-end sm:justify-between"
  >
    {@render heading()}
  </div>

  <section
    aria-label="Clicks over time"
    aria-busy={isLoading}
    class="card print:break-inside-avoid transition-colors aria-busy:text-muted aria-busy:delay-200"
  >
    <p class="hidden border-b px-6 py-3 font-medium print:block">
      {dateName(shown.from)} to {dateName(shown.to)}
    </p>
    <div class="border-b p-3 sm:px-6 print:hidden">
      <PeriodPicker
        period={scripted ? askedIn(page.url.searchParams).period : reading.asked.period}
        from={shown.from}
        to={shown.to}
        {kept}
        token={scripted ? undefined : token}
        {error}
      />
    </div>
    <KeyFigures {shown} compares={reading.asked.period !== 'all'} />
    <Chart series={seriesOf(shown)}>
      {#snippet empty()}
        <p class="font-medium">{blank.title}</p>
        <p class="mt-1 text-sm text-balance text-muted">{blank.text}</p>
      {/snippet}
    </Chart>
    <div class="flex flex-wrap items-center gap-x-4 gap-y-2 border-t p-3 sm:px-6">
      <p class="grow basis-48 text-xs text-muted">
        Days begin in {shown.zone.replaceAll('_', ' ')}.
        {#if shown.widened}Older lists are kept by the month, so this is {dateName(shown.from)} to {dateName(
            shown.to,
          )}.{:else if shown.extended}Some of the latest clicks were counted in another zone, so this is {dateName(
            shown.from,
          )} to {dateName(shown.to)}.{/if}
        {#if clicksWithoutHour(shown) > 0}Some clicks have no hour, so the chart shows days.{/if}
      </p>
      <p role="status" class="flex items-center gap-2 text-sm text-muted print:hidden">
        {#if live !== undefined}
          <span class={['size-2 rounded-full', live ? 'bg-good' : 'bg-danger']}></span>
          <span class="max-sm:sr-only">{live ? 'Live' : 'Reconnecting…'}</span>
        {/if}
      </p>
      <Downloads
        query={{
          ...scope,
          ...(reading.asked.period === 'all' ? reading.asked : { from: shown.from, to: shown.to }),
        }}
        {token}
      />
    </div>
  </section>

  <Lists {shown} asked={reading.asked} {code} />

  <div>
    <p class="text-center text-xs text-balance text-muted">
      {@render facts?.()} Counted without cookies, and only as sums.
    </p>
    <CountryCredit />
  </div>
</div>
