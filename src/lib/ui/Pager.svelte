<!-- @component The way through a list that is cut into pages, newest first. It keeps the rest of the query. -->
<script lang="ts">
  import { page } from '$app/state';
  import { formatCount } from '$lib/domain/limits';

  let { skip, count, total }: { skip: number; count: number; total: number } = $props();

  function from(start: number): string {
    const kept = [...page.url.searchParams].filter(([name]) => name !== 'skip' && !name.startsWith('/'));
    return `?${new URLSearchParams([...kept, ['skip', String(Math.max(0, start))]])}`;
  }
</script>

{#if total > count || skip > 0}
  <nav aria-label="Pages" class="mt-4 flex items-center gap-2 text-sm text-muted">
    <p class="grow">
      {formatCount(Math.min(skip + 1, total))} to {formatCount(Math.min(skip + count, total))} of {formatCount(
        total,
      )}
    </p>
    {#if skip > 0}<a href={from(skip - count)} class="btn btn-small">Newer</a>{/if}
    {#if skip + count < total}<a href={from(skip + count)} class="btn btn-small">Older</a>{/if}
  </nav>
{/if}
