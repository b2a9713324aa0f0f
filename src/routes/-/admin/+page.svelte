<script lang="ts">
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import Download from '@lucide/svelte/icons/download';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import { nameOf, pathAbout } from '$lib/ui/links/link-paths';
  import type { PageProps } from './$types';
  import NoLinks from './NoLinks.svelte';

  let { data }: PageProps = $props();

  function size(bytes: number): string {
    const [unit, name] = bytes < 2 ** 30 ? [2 ** 20, 'MB'] : [2 ** 30, 'GB'];
    return `${(bytes / unit).toFixed(1)} ${name}`;
  }
</script>

<PageTitle title="Admin" />

{#snippet figure(name: string, value: string, note: string)}
  <div>
    <dt class="text-sm font-medium text-muted">{name}</dt>
    <dd class="mt-1 text-lg font-semibold md:text-xl">{value}</dd>
    <dd class="text-xs text-muted">{note}</dd>
  </div>
{/snippet}

{#if data.overview}
  {@const { links, clickedLinks, clicks, missing, top, memory, warnings, backups } = data.overview}
  <div class="grid grid-cols-1 gap-6">
    <h1 class="text-xl font-semibold">Overview</h1>
    {#if warnings.length > 0}
      <ul aria-label="Warnings" class="grid gap-2 rounded-2xl bg-danger-pale p-4 text-sm text-danger">
        {#each warnings as warning (warning)}
          <li class="flex gap-2">
            <TriangleAlert size={16} class="mt-0.5" /><span class="min-w-0 wrap-anywhere normal-nums">
              {warning}
            </span>
          </li>
        {/each}
      </ul>
    {/if}

    {#if missing > 0}
      <p class="card p-4 text-sm">
        <a class="link" href={sitePath('/-/admin/import#missing')}>
          {formatAmount(missing, 'imported code is', 'imported codes are')} still missing
        </a>.
      </p>
    {/if}

    <dl class="card grid grid-cols-2 gap-4 p-4 sm:grid-cols-4 sm:p-6">
      {@render figure('Links', formatCount(links), `${formatCount(clickedLinks)} with clicks`)}
      {@render figure('Clicks', formatCount(clicks), 'On the links that exist')}
      {@render figure(
        'Redis memory',
        memory.usedBytes === null ? 'Unknown' : size(memory.usedBytes),
        memory.maxBytes === null ? 'No known limit' : `Of ${size(memory.maxBytes)}`,
      )}
      {@render figure(
        'Last backup’s age',
        backups.last?.age ?? 'None yet',
        backups.isOn ? 'Made automatically' : 'BACKUP_EVERY is off',
      )}
    </dl>

    <section aria-labelledby="top" class="card p-4 sm:p-6">
      <div class="mb-3 flex items-center justify-between gap-3">
        <h2 id="top" class="font-medium">Top links</h2>
        {#if links > 0}<p class="flex gap-4 text-sm">
            <a href={sitePath('/-/stats?workspace=all')} class="link">Statistics</a>
            <a href={sitePath('/-/admin/links?sort=clicks')} class="link">See all</a>
          </p>{/if}
      </div>
      {#if top.length > 0}
        <ol class="grid grid-cols-1 gap-1 text-sm">
          {#each top as link (link.shortUrl)}
            <li class="relative flex h-9 items-center gap-3 px-3 *:relative">
              <svg aria-hidden="true" class="absolute! inset-0 size-full fill-accent-pale">
                <rect width="{(100 * link.clicks) / (top[0]?.clicks ?? 1)}%" height="100%" rx="8" />
              </svg>
              <a
                href={pathAbout(nameOf(link), '/-/stats/:code')}
                class="link max-w-1/2 shrink-0 truncate font-mono"
              >
                {nameOf(link).ownDomain}/<bdi>{link.code}</bdi>
              </a>
              <span class="grow truncate text-muted">{link.title ?? link.originalUrl}</span>
              <span class="font-medium">{formatCount(link.clicks)}</span>
            </li>
          {/each}
        </ol>
      {:else if links === 0}
        <NoLinks />
      {:else}
        <EmptyState icon={ChartColumn} title="No clicks yet" text="The most clicked links will show here." />
      {/if}
    </section>

    <section aria-labelledby="export" class="card p-4 sm:p-6">
      <h2 id="export" class="font-medium">Export</h2>
      <p class="mt-1 text-sm text-muted">
        The backup holds everything, and Import restores it. The CSV lists the links for a spreadsheet.
      </p>
      {#if backups.last}
        <p class="mt-1 text-sm wrap-anywhere text-muted">
          The last automatic one is <code class="font-mono text-xs text-ink">{backups.last.path}</code> on the server.
          Keep a copy on another machine.
        </p>
      {/if}
      <div class="mt-4 flex flex-wrap gap-2">
        <a href={sitePath('/-/admin/export?format=jsonl')} rel="external" class="btn btn-primary">
          <Download size={16} /> Download backup
        </a>
        <a href={sitePath('/-/admin/export?format=csv')} rel="external" class="btn">
          <Download size={16} /> Download CSV
        </a>
      </div>
    </section>
  </div>
{/if}
