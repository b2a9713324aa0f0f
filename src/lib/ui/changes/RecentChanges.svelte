<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { ChangeView } from '$lib/domain/changes/schema';
  import { formatAmount, LIMITS } from '$lib/domain/limits';
  import LocalTime from '../LocalTime.svelte';

  interface Props {
    changes: ChangeView[];
    button: Snippet<[name: 'undo' | 'finish', id: string]>;
  }

  let { changes, button }: Props = $props();
</script>

{#if changes.length === 0}
  <p class="text-sm text-muted">
    None in the last {LIMITS.changeDays} days. Select links in the list to change many at once.
  </p>
{:else}
  <ul aria-label="Recent changes" class="card divide-y">
    {#each changes as { id, at, by, description, changed, finishedAt, undoneAt } (id)}
      <li class="flex flex-wrap items-center gap-2 p-4 text-sm">
        <div class="min-w-0 grow basis-56 wrap-anywhere">
          <p>{formatAmount(changed, 'link')}: {description}</p>
          <p class="mt-1 text-muted">
            <bdi>{by}</bdi> · <LocalTime time={at} />
            {#if undoneAt}· Undone{:else if !finishedAt}· Not finished{/if}
          </p>
        </div>
        {#if !undoneAt}
          {#if !finishedAt}{@render button('finish', id)}{/if}
          {@render button('undo', id)}
        {/if}
      </li>
    {/each}
  </ul>
{/if}
