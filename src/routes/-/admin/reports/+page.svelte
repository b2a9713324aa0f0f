<script lang="ts">
  import { formatCount, LIMITS } from '$lib/domain/limits';
  import ErrorText from '$lib/ui/ErrorText.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import ActionOutcome from '../ActionOutcome.svelte';
  import type { PageProps } from './$types';
  import ReportedCard from './ReportedCard.svelte';

  let { data, form }: PageProps = $props();
</script>

<PageTitle title="Reports" />

{#if data.queue}
  {@const { links, total, nextCursor } = data.queue}
  <h1 class="text-xl font-semibold">Reports</h1>
  <p class="mt-1 mb-6 text-sm text-muted">
    {#if total === 0}
      Visitors report a link from its preview.
    {:else}
      {formatCount(total)} reported {total === 1 ? 'link' : 'links'}, the longest waiting first.
    {/if}
  </p>
  {#if total >= LIMITS.reportedLinks}
    <div class="mb-6">
      <ErrorText message="The queue is full. No other link can be reported until you make room." />
    </div>
  {/if}
  <ActionOutcome done={form?.done} error={form?.failure?.message} />

  <div class="grid grid-cols-1 gap-6">
    {#each links as reported (reported.linkId)}
      <ReportedCard {reported} cursor={data.cursor} />
    {:else}
      <p class="card p-12 text-center text-muted">
        {total === 0 ? 'No reports are waiting.' : 'No more reports on this page.'}
      </p>
    {/each}
  </div>
  {#if data.cursor || nextCursor}
    <nav aria-label="Pages" class="mt-6 flex justify-end gap-2">
      {#if data.cursor}<a href="/-/admin/reports" class="btn">First page</a>{/if}
      {#if nextCursor}<a href="?cursor={encodeURIComponent(nextCursor)}" class="btn">Next page</a>{/if}
    </nav>
  {/if}
{/if}
