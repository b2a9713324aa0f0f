<!--
@component
The list of links, for saved links, a workspace's and the admin's: search, the rows, and what stands in their place.
Its source finds the rows and brings their controls. `/` goes to the search, and `c` to a new link.
-->
<script lang="ts" generics="Item extends Row">
  import Search from '@lucide/svelte/icons/search';
  import type { Snippet } from 'svelte';
  import { refOf } from '$lib/domain/urls/ref';
  import EmptyState from '../EmptyState.svelte';
  import type { Row } from './row';

  interface Props {
    label: string;
    rows: Item[];
    summary: string;
    loading?: boolean;
    failure?: string;
    /** As it is typed. */
    search: string;
    /** Where the search goes without JavaScript. */
    searchPath?: string;
    onSearch?(): void;
    onNew(): void;
    /** More controls of the search's form. */
    filters?: Snippet;
    /** Before the summary. */
    selectAll?: Snippet;
    /** After it. */
    aside?: Snippet;
    row: Snippet<[Item]>;
    /** In place of “No link matches”. */
    empty?: Snippet;
    /** What to do after a failure, or when nothing matches. */
    wayOut?: Snippet;
  }

  let { label, rows, summary, loading = false, failure, search = $bindable(), ...source }: Props = $props();

  let field: HTMLInputElement;

  function onkeydown(event: KeyboardEvent): void {
    const { key, target, ctrlKey, metaKey, altKey } = event;
    const isTyping =
      target instanceof Element && target.closest('input:not([type=checkbox]), textarea, select');
    if (!['/', 'c'].includes(key) || ctrlKey || metaKey || altKey || isTyping) return;
    if (document.querySelector('[role=alertdialog]')) return;
    event.preventDefault();
    if (key === 'c') return source.onNew();
    field.focus();
    field.select();
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    source.onSearch?.();
  }
</script>

<svelte:window {onkeydown} />

<form role="search" action={source.searchPath} {onsubmit} class="mb-4 flex flex-wrap items-center gap-2">
  <div class="relative min-w-56 grow basis-full md:basis-0">
    <Search size={16} class="pointer-events-none absolute top-3 left-3 text-muted" />
    <input
      bind:this={field}
      bind:value={search}
      type="search"
      name="search"
      aria-label="Search"
      aria-keyshortcuts="/"
      placeholder="Short link, destination or title"
      autocomplete="off"
      class="peer input pl-9"
    />
    <kbd
      aria-hidden="true"
      class="key absolute top-2.5 right-3 text-muted peer-not-placeholder-shown:hidden peer-focus:hidden"
    >
      /
    </kbd>
  </div>
  {@render source.filters?.()}
</form>

<div aria-busy={loading} class="card overflow-clip transition-colors aria-busy:bg-sunken aria-busy:delay-200">
  <div class="flex h-10 items-center gap-3 border-b px-3 text-sm text-muted sm:px-4">
    {@render source.selectAll?.()}
    <p aria-live="polite" class="grow truncate">{loading ? 'Searching…' : summary}</p>
    {@render source.aside?.()}
  </div>
  {#if failure}
    <EmptyState
      icon={Search}
      title="The list cannot be shown"
      text={failure}
      failed
      children={source.wayOut}
    />
  {:else if rows.length > 0}
    <ul aria-label={label} class="divide-y">
      {#each rows as item (refOf(item.name))}{@render source.row(item)}{/each}
    </ul>
  {:else if source.empty}
    {@render source.empty()}
  {:else}
    <EmptyState
      icon={Search}
      title="No link matches"
      text="Search looks at codes, destinations and titles. Try fewer words."
      children={source.wayOut}
    />
  {/if}
</div>
