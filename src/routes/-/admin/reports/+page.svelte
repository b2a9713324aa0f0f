<script lang="ts">
  import Flag from '@lucide/svelte/icons/flag';
  import { formatAmount, LIMITS } from '$lib/domain/limits';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import ActionOutcome from '$lib/ui/forms/ActionOutcome.svelte';
  import type { PageProps } from './$types';
  import ReportedCard from './ReportedCard.svelte';

  let { data, form }: PageProps = $props();
</script>

<PageTitle title="Reports" />

{#if data.queue}
  {@const { links, total, nextCursor } = data.queue}
  <h1 class="text-xl font-semibold">Reports</h1>
  <p class="mt-2 mb-6 text-muted">
    {#if total === 0}
      Visitors report a link from its preview.
    {:else}
      {formatAmount(total, 'reported link')}, the longest waiting first.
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
      <div class="card">
        {#if total === 0}
          <EmptyState
            icon={Flag}
            title="No reports are waiting"
            text="A reported link shows here, for you to ban it or dismiss the report."
          />
        {:else}
          <EmptyState icon={Flag} title="No more reports on this page" text="Go back to the first page." />
        {/if}
      </div>
    {/each}
  </div>
  {#if data.cursor || nextCursor}
    <nav aria-label="Pages" class="mt-6 flex justify-end gap-2">
      {#if data.cursor}<a href={sitePath('/-/admin/reports')} class="btn">First page</a>{/if}
      {#if nextCursor}<a href="?cursor={encodeURIComponent(nextCursor)}" class="btn">Next page</a>{/if}
    </nav>
  {/if}
{/if}
