<!-- @component Starts a check of the selected links, and shows the recent checks with their progress. -->
<script lang="ts">
  import { invalidateAll } from '$app/navigation';
  import { page } from '$app/state';
  import type { ChecksPage } from '$lib/domain/checks/page';
  import { pickedQuery, queryOf } from '$lib/domain/links/list-page';
  import ErrorText from '../forms/ErrorText.svelte';
  import FormKey from '../forms/FormKey.svelte';
  import SelectionFields from '../link-list/SelectionFields.svelte';
  import SelectionWords from '../link-list/SelectionWords.svelte';
  import PageTitle from '../PageTitle.svelte';
  import { sitePath } from '../site-path';
  import CheckRow from './CheckRow.svelte';

  let { listPath, checking }: { listPath: string; checking: ChecksPage } = $props();

  const POLL_MS = 2000;

  const { view, picked, checks } = $derived(checking);
  const query = $derived(`${queryOf(view)}${pickedQuery(picked)}`);
  const title = $derived(picked ? 'Check destinations' : 'Recent checks');
  const isRunning = $derived(checks.some(({ finishedAt }) => finishedAt === null));
  // Reading the page again takes its `form` away.
  const refusal: string | undefined = page.form?.failure?.message;

  $effect(() => {
    if (!isRunning) return;
    let isReading = false;
    const timer = setInterval(async () => {
      if (isReading || document.hidden) return;
      isReading = true;
      // Without a server, reading the page again would put an error page in its place.
      if ((await fetch(sitePath('/readyz')).catch(() => null))?.ok) await invalidateAll();
      isReading = false;
    }, POLL_MS);
    return () => clearInterval(timer);
  });
</script>

<PageTitle {title} />

<div class="mb-6 flex flex-wrap items-center justify-between gap-3">
  <h1 class="text-xl font-semibold">{title}</h1>
  <a href="{listPath}?{query}" class="btn">Back to the links</a>
</div>

{#if picked}
  <form method="POST" action="?/start&{query}" class="card mb-6 grid grid-cols-1 gap-4 p-4 text-sm sm:p-6">
    <FormKey />
    <SelectionWords {picked} {view} />
    <SelectionFields {picked} />
    <p>
      This server requests each destination, at most one a second from each site. Links with a password or a
      click limit are left out, since their destinations may work only once.
    </p>
    <label class="flex items-center gap-3">
      <input type="checkbox" name="fill_titles" class="size-4 shrink-0" /> Fill empty titles from the pages
    </label>
    {#if refusal}<ErrorText message={refusal} />{/if}
    <button class="btn btn-primary justify-self-start">Start the check</button>
  </form>
  <h2 class="mb-3 font-semibold">Recent checks</h2>
{/if}

{#if checks.length === 0}
  <p class="card p-4 text-sm text-muted">
    None of late.{#if !picked}&#32;Select links in the list, and choose Check destinations.{/if}
  </p>
{:else}
  <ul aria-label="Recent checks" class="card divide-y text-sm">
    {#each checks as check (check.id)}
      <CheckRow
        {check}
        hrefOf={(health) => `${listPath}?${queryOf({ workspace: view.workspace, health })}`}
      />
    {/each}
  </ul>
{/if}
{#if isRunning}
  <p class="mt-4 text-sm text-muted">
    The check goes on if you leave this page.
    <a href="?{query}" class="link hidden underline noscript:inline">Show how far it is</a>
  </p>
{/if}
