<!-- @component The dashboard of one link, which its stream keeps up to date. -->
<script lang="ts">
  import CornerDownRight from '@lucide/svelte/icons/corner-down-right';
  import { untrack } from 'svelte';
  import { page } from '$app/state';
  import { MAIN } from '$lib/domain/domains/domain';
  import type { Failure } from '$lib/domain/result';
  import type { Reading } from '$lib/domain/statistics/reading';
  import type { Statistics } from '$lib/domain/statistics/schema';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import { pageLink, previewHref } from '$lib/ui/links/link-paths';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import { spelled, spelledHost } from '$lib/ui/links/spelled';
  import Dashboard from '../Dashboard.svelte';
  import { watchStatistics } from './watch';

  interface Props {
    first: Reading;
    known: Statistics;
    badRange?: Failure;
    token?: string;
    onend: (failure: Failure) => void;
  }

  let { first, known, badRange, token, onend }: Props = $props();

  let statistics = $state.raw(untrack(() => known));
  let isStreaming = $state<boolean>();
  let hidden = $state(globalThis.document?.hidden);

  const name = untrack(() => pageLink(known.code));
  const scope = {
    code: name.code,
    domain: name.ownDomain === page.data.arrivedOn ? undefined : (name.ownDomain ?? MAIN),
  };
  const signedIn = $derived(page.data.signedIn === true);

  $effect(() => {
    // A browser has only six connections to a host, so a tab in the background gives its own back.
    if (hidden) return;
    const watched = { name, token, signedIn };
    return untrack(() =>
      watchStatistics(watched, {
        onread: (read) => (statistics = read),
        onlive: (is) => (isStreaming = is),
        onend,
      }),
    );
  });
</script>

<svelte:document onvisibilitychange={() => (hidden = document.hidden)} />

<Dashboard {first} {badRange} {scope} {token} {statistics} {isStreaming} {onend}>
  {#snippet heading()}
    <div class="min-w-0">
      <h1>
        <span class="block text-sm font-medium text-muted">Statistics</span>
        <span class="mt-1 block font-mono text-lg font-medium wrap-anywhere">
          <span class="text-muted">{spelledHost(statistics.shortUrl)}/</span><bdi class="text-accent">
            {name.code}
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
    <div class="flex shrink-0 gap-2 print:hidden">
      <a href={previewHref(name, statistics.shortUrl)} rel="external" class="btn btn-small">Preview</a>
      <CopyButton text={spelled(statistics.shortUrl)} class="btn-small min-w-24" />
    </div>
  {/snippet}
  {#snippet facts()}
    <span class="block">
      Last click: {#if statistics.lastClicked}<LocalTime time={statistics.lastClicked} />{:else}none yet{/if}
    </span>
    Created <LocalTime time={statistics.createdAt} />
    {#if statistics.expiresAt}· Expiry <LocalTime time={statistics.expiresAt} />{/if} ·
  {/snippet}
</Dashboard>
