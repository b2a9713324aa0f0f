<script lang="ts">
  import TrendingUp from '@lucide/svelte/icons/trending-up';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { homePath, sitePath } from '$lib/ui/site-path';
  import type { PageProps } from './$types';
  import TrendingRow from './TrendingRow.svelte';

  let { data }: PageProps = $props();
</script>

<PageTitle title="Trending" />

<div class="mx-auto max-w-3xl">
  <h1 class="text-xl font-semibold">Trending</h1>
  <p class="mt-2 mb-6 text-muted">
    The most visited links of the last 24 hours that their owners chose to list.
  </p>

  {#if data.links.length > 0}
    <ol aria-label="Trending links" class="card divide-y">
      {#each data.links as link, index (link.shortUrl)}
        <TrendingRow {link} place={index + 1} topScore={data.links[0]?.score ?? link.score} />
      {/each}
    </ol>
  {:else}
    <div class="card">
      {#if data.failure}
        <EmptyState
          icon={TrendingUp}
          title="The list cannot be shown right now"
          text={data.failure.message}
          failed
        >
          <a href={sitePath('/-/trending')} data-sveltekit-reload class="btn">Try again</a>
        </EmptyState>
      {:else}
        <EmptyState
          icon={TrendingUp}
          title="Nothing is trending yet"
          text="List a link in its options, when you make it or later. It appears here with its first visitor."
        >
          <a href={homePath()} class="btn btn-primary">Shorten a link</a>
        </EmptyState>
      {/if}
    </div>
  {/if}

  <h2 class="mt-8 text-sm font-semibold">How the score works</h2>
  <p class="mt-1 text-sm text-muted">
    It counts people, not clicks, and favours steady interest. 240 visitors spread evenly over the day score
    240; the same visitors within one hour score 10. Links with a password, a click limit or private
    statistics never appear.
  </p>
</div>
