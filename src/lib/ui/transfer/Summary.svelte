<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import type { ImportSummary } from '$lib/domain/transfer/import';
  import { restoredAmounts } from '$lib/domain/transfer/restored';
  import Differences from '../changes/Differences.svelte';
  import SkippedRows from './SkippedRows.svelte';

  interface Props {
    summary: ImportSummary;
    name: string;
    listPath: string;
    workspace: string;
    dryRun: boolean;
    onConfirm(): void;
  }
  let { summary, name, listPath, workspace, dryRun, onConfirm }: Props = $props();

  const updated = $derived(summary.updated ?? 0);
  const added = $derived(
    summary.imported > 0 ? ` and ${dryRun ? 'import' : 'imported'} ${formatCount(summary.imported)}` : '',
  );
  const changesPath = $derived(`${listPath.split('?')[0]}/changes?/run&workspace=${workspace}`);

  // A backup holds blocks and reports too, so it is worth restoring even without a new link.
  const isBackup = $derived(summary.format.includes('backup'));
  // Only the import itself finds out whether links that are here have had clicks since.
  const hasWork = $derived(
    isBackup || summary.imported + summary.settings + (summary.updated ?? summary.unchanged) > 0,
  );
  const work = $derived.by(() => {
    if (isBackup) return [formatAmount(summary.imported, 'link'), ...restoredAmounts(summary)].join(', ');
    if (updated > 0) return formatAmount(updated, 'link') + added;
    if (summary.imported > 0) return formatAmount(summary.imported, 'link');
    if (summary.settings > 0) return formatAmount(summary.settings, 'setting');
    return dryRun ? 'new clicks, if any' : formatAmount(summary.clicks, 'click');
  });
  const figures = $derived([
    { label: dryRun ? 'New' : 'Imported', count: summary.imported },
    ...(summary.updated === undefined ? [] : [{ label: dryRun ? 'To update' : 'Updated', count: updated }]),
    { label: 'Already here', count: summary.unchanged },
    { label: 'Skipped', count: summary.skippedCount },
    ...(isBackup ? [] : [{ label: 'Clicks', count: summary.clicks }]),
  ]);
</script>

<div class="flex flex-col justify-between gap-4 p-4 sm:flex-row sm:items-center sm:p-6">
  <div class="min-w-0">
    <h2 id="report" class="flex items-center gap-2 font-semibold">
      {#if !dryRun}
        <CircleCheck size={20} class="text-accent" />
        {isBackup ? 'Restored' : updated > 0 ? 'Updated' : 'Imported'}
        {work}
      {:else if isBackup || summary.imported + summary.settings + updated > 0}
        Dry run: nothing is written yet
      {:else if hasWork}
        This file has no new links
      {:else}
        This file has nothing new to import
      {/if}
    </h2>
    <p class="mt-1 text-sm wrap-anywhere text-muted">
      {name}, read as <span class="font-medium text-ink">{summary.format}</span>
    </p>
    {#if isBackup && dryRun}
      <p class="mt-1 text-sm">It would add {work}.</p>
    {/if}
  </div>
  {#if !dryRun}
    <form method="POST" action={changesPath} class="flex flex-wrap gap-2 *:grow">
      {#if summary.change}<button name="undo" value={summary.change} class="btn">
          Undo the updates
        </button>{/if}
      <a class="btn btn-primary" href={listPath}>See the links</a>
    </form>
  {:else if hasWork}
    <button class="btn btn-primary" onclick={onConfirm}>
      {isBackup ? 'Restore this backup' : `${updated > 0 ? 'Update' : 'Import'} ${work}`}
    </button>
  {/if}
</div>

<dl class="grid grid-cols-2 gap-4 sm:grid-cols-4 border-t p-4 sm:p-6">
  {#each figures as { label, count } (label)}
    <div>
      <dt class="text-sm font-medium text-muted">{label}</dt>
      <dd class="mt-1 font-semibold sm:text-lg md:text-xl">{formatCount(count)}</dd>
    </div>
  {/each}
</dl>

<Differences sample={summary.differences ?? []} />

{#if dryRun && summary.sample?.length}
  <div class="border-t p-4 sm:p-6">
    <h3 id="sample" class="font-semibold">The first links</h3>
    <ul aria-labelledby="sample" class="mt-2 space-y-2 text-sm">
      {#each summary.sample as { code, domain, url, title }, index (index)}
        <li class="wrap-anywhere">
          <bdi class="font-medium">{domain}/{code}</bdi>
          {#if title}· <bdi>{title}</bdi>{/if}
          <span class="line-clamp-2 text-muted">{url}</span>
        </li>
      {/each}
    </ul>
  </div>
{/if}

{#if summary.notes.length > 0}
  <ul aria-label="Notes" class="space-y-2 border-t p-4 text-sm normal-nums sm:p-6">
    {#each summary.notes as note, index (index)}
      <li class="flex gap-2">
        <Info size={16} class="mt-0.5 text-muted" />
        <span class="min-w-0 wrap-anywhere">{note}</span>
      </li>
    {/each}
  </ul>
{/if}

{#if summary.skippedCount > 0}
  <SkippedRows rows={summary.skipped} total={summary.skippedCount} />
{/if}
