<script lang="ts">
  import { formatCount } from '$lib/domain/limits';
  import type { SkippedRow } from '$lib/domain/transfer/import';
  import DownloadSkipped from './DownloadSkipped.svelte';

  const PAGE_ROWS = 100;

  let { rows, total }: { rows: SkippedRow[]; total: number } = $props();

  let reason = $state('');
  let shown = $state(PAGE_ROWS);
  const reasons = $derived([...new Set(rows.map((row) => row.reason))]);
  const matching = $derived(rows.filter((row) => reason === '' || row.reason === reason));

  function optionText(name: string): string {
    const count = rows.filter((row) => row.reason === name).length;
    return `${name.replaceAll('_', ' ').replace('url', 'URL')} (${formatCount(count)})`;
  }
</script>

<div class="border-t p-4 sm:p-6">
  <div class="flex flex-wrap items-center justify-between gap-3">
    <h3 id="skipped" class="mr-auto font-semibold">Skipped rows</h3>
    <DownloadSkipped rows={matching} />
    {#if reasons.length > 1}
      <select aria-label="Reason" bind:value={reason} class="input w-auto">
        <option value="">Every reason</option>
        {#each reasons as name (name)}<option value={name}>{optionText(name)}</option>{/each}
      </select>
    {/if}
  </div>
  {#if total > rows.length}
    <p class="mt-1 text-sm text-muted">
      The first {formatCount(rows.length)} of {formatCount(total)} are listed.
    </p>
  {/if}
  <table aria-labelledby="skipped" class="mt-2 w-full text-left text-sm">
    <thead class="text-muted">
      <tr>
        <th scope="col" class="w-16 py-2 pr-4 font-medium">Line</th>
        <th scope="col" class="py-2 font-medium">Reason</th>
      </tr>
    </thead>
    <tbody>
      {#each matching.slice(0, shown) as row, index (index)}
        <tr class="border-t align-top">
          <th scope="row" class="py-2 pr-4 font-mono font-normal text-muted">{row.line}</th>
          <td class="py-2 wrap-anywhere normal-nums">
            {#if row.code ?? row.url}
              <span class="block">
                <span class="font-mono">{row.code && `${row.domain ?? ''}/${row.code}`}</span>
                <span class="text-muted">{row.url}</span>
              </span>
            {/if}
            <span class="block">{row.message}</span>
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#if matching.length > shown}
    <button class="btn btn-small mt-3" onclick={() => (shown *= 4)}>
      Show more of the {formatCount(matching.length)}
    </button>
  {/if}
</div>
