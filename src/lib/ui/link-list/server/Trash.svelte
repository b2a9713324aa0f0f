<!-- @component The deleted links of a workspace, or all for the admin. What cannot be undone reveals a question first. -->
<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash';
  import { enhance } from '$app/forms';
  import { page } from '$app/state';
  import type { TrashPage } from '$lib/domain/changes/trash';
  import { formatAmount } from '$lib/domain/limits';
  import { queryOf } from '$lib/domain/links/list-page';
  import EmptyState from '../../EmptyState.svelte';
  import ActionOutcome from '../../forms/ActionOutcome.svelte';
  import LocalTime from '../../LocalTime.svelte';

  let { listPath, trash }: { listPath: string; trash: TrashPage } = $props();

  const { links, nextCursor, view, days, mayPurge } = $derived(trash);
  const path = $derived(`${listPath}/trash`);
  const scope = $derived(queryOf({ workspace: view.workspace }));
  const action = (name: string): string => `${path}?/${name}&${queryOf(view)}`;
</script>

{#snippet forGood(label: string, question: string, name: string, id = '')}
  <details class="text-sm">
    <summary class="w-fit cursor-pointer rounded-sm py-1 text-muted hover:text-ink">{label}</summary>
    <form method="POST" action={action(name)} use:enhance class="mt-1 flex flex-wrap items-center gap-3">
      <p class="min-w-0 wrap-anywhere">{question} This cannot be undone.</p>
      <button name="ids" value={id} class="btn btn-small btn-danger">Yes, delete for good</button>
    </form>
  </details>
{/snippet}

<div class="flex flex-wrap items-center justify-between gap-3">
  <h1 class="text-xl font-semibold">Trash</h1>
  <a href="{listPath}?{scope}" class="btn">All links</a>
</div>
<p class="mt-2 mb-6 text-muted">
  {days > 0
    ? `A deleted link can be restored with its statistics for ${formatAmount(days, 'day')}, unless room runs short.`
    : 'On this server, every delete is final.'}
</p>

<ActionOutcome done={page.form?.done} error={page.form?.failure?.message} />

<ul aria-label="Deleted links" class="card divide-y text-sm">
  {#each links as link (link.id)}
    {@const label = `${link.domain ?? ''}/${link.code}`}
    <li class="flex items-start justify-between gap-4 px-4 py-3">
      <div class="grid min-w-0 grow grid-cols-1 gap-1">
        <p class="wrap-anywhere">
          <bdi class="font-mono font-medium">{label}</bdi>
          {#if link.title}<bdi class="ms-2">{link.title}</bdi>{/if}
        </p>
        <p class="line-clamp-2 break-all text-muted">{link.originalUrl}</p>
        <p class="text-xs wrap-anywhere text-muted">
          {formatAmount(link.clicks, 'click')} · Deleted by <bdi>{link.deletedBy}</bdi>,
          <LocalTime time={link.deletedAt} /> · Kept until <LocalTime time={link.keptUntil} />
        </p>
        {#if mayPurge}
          {@render forGood('Delete for good…', `Delete ${label} and all its statistics?`, 'purge', link.id)}
        {/if}
      </div>
      <form method="POST" action={action('restore')} use:enhance>
        <button name="ids" value={link.id} aria-label="Restore {label}" class="btn btn-small">Restore</button>
      </form>
    </li>
  {:else}
    <li>
      <EmptyState
        icon={Trash}
        title={view.cursor || nextCursor ? 'Nothing is left on this page' : 'The trash is empty'}
        text="Links that a member or the admin deletes wait here."
      />
    </li>
  {/each}
</ul>

<div class="mt-4 flex flex-wrap items-start gap-3">
  {#if mayPurge && links.length > 0}
    {@render forGood(
      'Empty the trash…',
      `Delete every link in ${view.workspace ? 'this workspace’s trash' : 'the trash of all workspaces'}, with all statistics?`,
      'empty',
    )}
  {/if}
  <div class="ms-auto flex gap-2">
    {#if view.cursor}<a href="{path}?{scope}" class="btn">Newest</a>{/if}
    {#if nextCursor}<a href="{path}?{queryOf({ ...view, cursor: nextCursor })}" class="btn">Older</a>{/if}
  </div>
</div>
