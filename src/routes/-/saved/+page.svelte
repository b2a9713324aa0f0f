<script lang="ts">
  import Bookmark from '@lucide/svelte/icons/bookmark';
  import Download from '@lucide/svelte/icons/download';
  import Upload from '@lucide/svelte/icons/upload';
  import { onMount, untrack } from 'svelte';
  import { goto } from '$app/navigation';
  import { hasWordsOf } from '$lib/domain/search-words';
  import { formatAmount } from '$lib/domain/limits';
  import { savedRef, type SavedLink } from '$lib/ui/links/saved-link';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import LinkList from '$lib/ui/link-list/LinkList.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { forgetLink, savedLinks } from '$lib/ui/links/saved-links';
  import { homePath } from '$lib/ui/site-path';
  import { toast } from '$lib/ui/toast.svelte';
  import { readStatuses, type Status } from './clicks';
  import type { PageProps } from './$types';
  import KeepLinks from './KeepLinks.svelte';
  import SavedRow from './SavedRow.svelte';
  import { loadFromFile, saveToFile } from './transfer';

  let { data }: PageProps = $props();

  const PAGE_LENGTH = 50;

  /** Undefined until the browser has been asked, and null if it blocks storage. */
  let links = $state.raw<SavedLink[] | null>();
  let search = $state('');
  let shown = $state(PAGE_LENGTH);
  let listStart = $state<HTMLElement>();

  const matches = $derived.by(() => {
    const hasWords = hasWordsOf(search);
    return (links ?? []).filter(({ code, shortUrl, originalUrl, title }) =>
      hasWords([code, shortUrl, originalUrl, title].join(' ')),
    );
  });

  const listed = $derived(matches.slice(0, shown));

  /** By code and token, since a code can pass to a new link. Empty while the server is being asked. */
  const statuses: Record<string, Status> = $state({});
  const keyOf = (link: SavedLink): string => `${savedRef(link)} ${link.manageToken}`;

  const rows = $derived(
    listed.map((link) => {
      const known = { ...link, ...statuses[keyOf(link)] };
      const isOver = known.expiresAt !== null && Date.parse(known.expiresAt) <= Date.now();
      const name = { code: link.code, ownDomain: link.ownDomain ?? null };
      const state = isOver ? 'expired' : (known.state ?? 'active');
      return { ...known, name, tags: [], badge: state === 'active' ? undefined : state.replace('_', ' ') };
    }),
  );
  const summary = $derived(
    search.trim() ? formatAmount(matches.length, 'match', 'matches') : formatAmount(matches.length, 'link'),
  );

  $effect(() => {
    const unasked = listed.filter((link) => untrack(() => !statuses[keyOf(link)]));
    untrack(() => unasked.forEach((link) => (statuses[keyOf(link)] = {})));
    void readStatuses(unasked, (link, status) => (statuses[keyOf(link)] = status));
  });

  function refresh(): void {
    links = savedLinks();
  }
  onMount(refresh);

  function remove(link: SavedLink): void {
    forgetLink(savedRef(link));
    refresh();
    toast.show('done', `Removed ${link.ownDomain ?? ''}/${link.code} from this browser.`);
    // The button that had the focus is gone.
    listStart?.focus({ preventScroll: true });
  }

  function save(): void {
    const all = savedLinks() ?? [];
    saveToFile(all);
    toast.show(
      'done',
      `The file holds ${formatAmount(all.length, 'link')}, tokens included. Keep it private.`,
    );
  }

  async function load({ currentTarget: input }: { currentTarget: HTMLInputElement }): Promise<void> {
    const file = input.files?.[0];
    if (!file) return;
    const loaded = await loadFromFile(file);
    if (loaded.ok) toast.show('done', loaded.value);
    else toast.show('failure', loaded.message);
    // Or choosing the same file again would go unnoticed.
    input.value = '';
    search = '';
    refresh();
  }
</script>

<svelte:window onstorage={refresh} />
<PageTitle title="Saved links" />

{#snippet blank(title: string, text: string, offerNew = false)}
  <div class="card">
    <EmptyState icon={Bookmark} {title} {text}>
      {#if offerNew}<a href={homePath()} class="btn btn-primary">Shorten a link</a>{/if}
    </EmptyState>
  </div>
{/snippet}

<div>
  <div class="flex flex-wrap items-end justify-between gap-4">
    <div>
      <h1 class="text-xl font-semibold">Saved links</h1>
      <p class="mt-2 text-muted">Kept in this browser only, with their tokens.</p>
    </div>
    {#if links}
      <div class="flex flex-wrap gap-2">
        {#if links.length > 0}
          <button onclick={save} class="btn">
            <Download size={16} /> Save to a file
          </button>
        {/if}
        <label class="btn relative outline-offset-2 outline-accent has-focus-visible:outline-2">
          <Upload size={16} /> Load a file
          <input type="file" accept=".json,application/json" onchange={load} class="sr-only" />
        </label>
      </div>
    {/if}
  </div>

  <div bind:this={listStart} tabindex="-1" class="mb-6 outline-hidden"></div>

  <KeepLinks count={links?.length ?? 0} onchange={refresh} />

  {#if links === undefined}
    <div aria-busy="true" class="card h-64 noscript:hidden"></div>
    <div class="hidden noscript:block">
      {@render blank(
        'This list needs JavaScript',
        'Without it, open a link’s manage link and paste its token there.',
      )}
    </div>
  {:else if links === null}
    {@render blank(
      'This browser blocks storage',
      'Allow this site to store data, or keep each manage link somewhere safe yourself.',
    )}
  {:else if links.length === 0 && data.navigation.member}
    {@render blank(
      'No links with tokens',
      'A workspace’s links need no token, and are in its own list. This one is for links that are in no workspace.',
    )}
  {:else if links.length === 0}
    {@render blank(
      'No links yet',
      'The links that you make here appear in this list. To bring links from another browser, save them to a file there and load it here.',
      true,
    )}
  {:else}
    <LinkList label="Saved links" {rows} {summary} bind:search onNew={() => goto(homePath())}>
      {#snippet row(link)}<SavedRow {link} onremove={() => remove(link)} />{/snippet}
    </LinkList>
    {#if matches.length > shown}
      <div class="mt-4 text-center">
        <button onclick={() => (shown += PAGE_LENGTH)} class="btn">Show more</button>
      </div>
    {/if}
    <p class="mt-6 text-center text-xs text-balance text-muted">
      Clearing this browser’s site data clears the list. A saved file is your backup: it holds the tokens, so
      keep it private.
    </p>
  {/if}
</div>
