<!-- @component One check: its progress, and then what it found. -->
<script lang="ts">
  import type { CheckView } from '$lib/domain/checks/schema';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import { HEALTH_NAMES } from '$lib/domain/links/health-words';
  import LocalTime from '../LocalTime.svelte';

  let { check, hrefOf }: { check: CheckView; hrefOf(health: string): string } = $props();

  const { total, done, skipped, notice, finishedAt } = $derived(check);
  const states = $derived(
    (Object.keys(HEALTH_NAMES) as (keyof typeof HEALTH_NAMES)[]).filter((state) => check[state] > 0),
  );
</script>

<li class="grid grid-cols-1 gap-2 p-4">
  <p class="flex flex-wrap justify-between gap-x-3">
    <span role="status" class="font-medium">
      {finishedAt
        ? `Finished with ${formatAmount(total, 'link')}`
        : `Checking ${formatAmount(total, 'link')}…`}
    </span>
    <span class="text-muted"><LocalTime time={check.createdAt} /></span>
  </p>
  {#if finishedAt}
    <p class="flex flex-wrap gap-x-4 gap-y-1">
      {#each states as state (state)}
        <a href={hrefOf(state)} class={['link py-1 underline', state === 'broken' && 'text-danger']}>
          {formatCount(check[state])}
          {HEALTH_NAMES[state].toLowerCase()}
        </a>
      {/each}
      {#if skipped > 0}<span class="py-1 text-muted">{formatCount(skipped)} left out</span>{/if}
    </p>
  {:else}
    <label class="text-muted">
      {formatCount(done)} of {formatCount(total)}
      <progress value={done} max={total || 1} class="mt-1 block w-full accent-accent"></progress>
    </label>
  {/if}
  {#if notice}<p>{notice}</p>{/if}
</li>
