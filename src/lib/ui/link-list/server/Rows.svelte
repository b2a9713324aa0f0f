<!-- @component The list over the server's links: their pages, their filters, and the rows that are selected or edited. -->
<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import { tick, type Snippet } from 'svelte';
  import { formatAmount } from '$lib/domain/limits';
  import type { Editing, ListAnswer, ListPage } from '$lib/domain/links/list-page';
  import { NO_ANSWER } from '$lib/domain/result';
  import { refOf } from '$lib/domain/urls/ref';
  import HealthNote from '../../checks/HealthNote.svelte';
  import EmptyState from '../../EmptyState.svelte';
  import { labelOf, nameOf } from '../../links/link-paths';
  import LinkList from '../LinkList.svelte';
  import LinkRow from '../LinkRow.svelte';
  import type { Browsing } from './browsing.svelte';
  import Filters from './Filters.svelte';
  import QuickEdit from './QuickEdit.svelte';
  import RowActions from './RowActions.svelte';
  import UseMoved from './UseMoved.svelte';

  interface Props {
    path: string;
    list: ListPage;
    browse: Browsing;
    /** Refs. Those that have left the page count for nothing. */
    selected: string[];
    editing: Editing | undefined;
    onNew(): void;
    firstUse: Snippet;
    /** At the end of the list's head. */
    aside: Snippet;
  }

  let {
    path,
    list,
    browse,
    selected = $bindable(),
    editing = $bindable(),
    onNew,
    firstUse,
    aside,
  }: Props = $props();

  const { view, may } = $derived(list);
  const found = $derived(list.found?.ok ? list.found.value : null);
  const rows = $derived(
    (found?.links ?? []).map((link, index) => ({
      ...link,
      name: nameOf(link),
      recent: found?.recent[index],
      badge: link.state === 'active' ? undefined : link.state.replace('_', ' '),
    })),
  );
  const refs = $derived(rows.map(({ name }) => refOf(name)));
  const isFiltered = $derived(Boolean(view.search || view.tag || view.domain || view.state || view.health));
  const failure = $derived(
    browse.failed ? NO_ANSWER.message : list.found?.ok ? undefined : list.found?.message,
  );
  const summary = $derived.by(() => {
    if (!found || failure) return '';
    if (!isFiltered) return formatAmount(found.total, 'link');
    return `${formatAmount(found.total, 'match', 'matches')}${found.totalIsExact ? '' : ' so far'}`;
  });
  const isAll = $derived(refs.every((ref) => selected.includes(ref)));
  let lastToggled = '';

  /** Selects or deselects a row. With Shift, it takes every row since the one that was toggled last. */
  function toggle(
    ref: string,
    { shiftKey, currentTarget }: MouseEvent & { currentTarget: HTMLInputElement },
  ): void {
    const ends = [
      refs.indexOf(ref),
      refs.indexOf(shiftKey && refs.includes(lastToggled) ? lastToggled : ref),
    ];
    const range = refs.slice(Math.min(...ends), Math.max(...ends) + 1);
    const others = selected.filter((each) => !range.includes(each));
    [selected, lastToggled] = [currentTarget.checked ? [...others, ...range] : others, ref];
  }

  /** What is typed into the open edit, which outlasts a filter that hides its row. */
  let unsaved = $state.raw<Editing['draft']>();

  function openEdit({ editing: asked }: ListAnswer): void {
    if (!asked || !editing || refOf(nameOf(asked.link)) === refOf(nameOf(editing.link)))
      editing = asked ?? editing;
    else if (!unsaved || confirm(`Your edit of ${labelOf(nameOf(editing.link))} is not saved. Discard it?`))
      [editing, unsaved] = [asked, undefined];
  }

  async function closeEdit(): Promise<void> {
    const button = document.activeElement?.closest('li')?.querySelector<HTMLElement>('[aria-label=Edit]');
    editing = unsaved = undefined;
    await tick();
    button?.focus();
  }

  function onEditAnswer(answer: ListAnswer): void {
    if (answer.done) void closeEdit();
    else editing = answer.editing ?? editing;
  }
</script>

{#snippet empty()}
  {#if found?.nextCursor}
    <EmptyState
      icon={Search}
      title="Nothing in this part of the links"
      text="There are more to look through."
    />
  {:else if found?.total}
    <EmptyState icon={Search} title="There are no more links" text="Go back to the first page." />
  {:else}
    {@render firstUse()}
  {/if}
{/snippet}

<LinkList
  label="Links"
  {rows}
  {summary}
  {failure}
  loading={browse.loading}
  bind:search={() => browse.typed, browse.type}
  searchPath={path}
  onSearch={() => browse.show()}
  {onNew}
  {aside}
  empty={isFiltered && !found?.nextCursor && !found?.total ? undefined : empty}
>
  {#snippet filters()}<Filters {list} {browse} />{/snippet}
  {#snippet selectAll()}
    {#if may.edit && rows.length > 0 && !failure}
      <label class="select-box noscript:hidden">
        <input
          type="checkbox"
          aria-label="Select all on this page"
          checked={isAll}
          indeterminate={!isAll && refs.some((ref) => selected.includes(ref))}
          onchange={() => (selected = isAll ? [] : refs)}
        />
      </label>
    {/if}
  {/snippet}
  {#snippet row(link)}
    {@const ref = refOf(link.name)}
    <LinkRow row={link} tagHref={(tag) => browse.href({ tag, search: '' })}>
      {#snippet before()}
        {#if may.edit}
          <label class="select-box max-md:mt-1 max-md:self-start">
            <input
              type="checkbox"
              form="selection"
              name="link"
              value={ref}
              aria-label="Select {labelOf(link.name)}"
              checked={selected.includes(ref)}
              onclick={(event) => toggle(ref, event)}
            />
          </label>
        {/if}
      {/snippet}
      {#snippet actions(labelId)}
        <RowActions {link} {may} {browse} {labelId} onAnswer={openEdit} />
      {/snippet}
      {#snippet below()}
        {@const state = link.health?.state}
        <!-- What is not sure alarms nobody who did not ask for it. -->
        {#if state === 'broken' || state === 'moved' || view.health}
          <div class="flex flex-wrap items-center justify-between gap-x-3 gap-y-2 px-3 py-2.5 pt-1 sm:px-4">
            <HealthNote {link} class="line-clamp-3" />
            {#if may.edit && state === 'moved' && !link.locked}<UseMoved
                picked={{ refs: [ref] }}
                {browse}
              />{/if}
          </div>
        {/if}
        {#if editing && may.edit && refOf(nameOf(editing.link)) === ref}
          <QuickEdit
            {editing}
            kept={unsaved}
            onType={(typed) => (unsaved = typed)}
            action={browse.action('save')}
            cancelHref={browse.href(view)}
            onAnswer={onEditAnswer}
            onCancel={closeEdit}
          />
        {/if}
      {/snippet}
    </LinkRow>
  {/snippet}
  {#snippet wayOut()}
    {#if browse.failed}
      <button onclick={() => browse.show()} class="btn">Try again</button>
    {:else}
      {#if failure}<a href={browse.href(view)} data-sveltekit-reload class="btn">Try again</a>{/if}
      <a href={browse.href({ search: '', tag: '', domain: '', state: '', health: '', sort: '' })} class="btn">
        Show all links
      </a>
    {/if}
  {/snippet}
</LinkList>

{#if !failure && (view.cursor || found?.nextCursor)}
  <nav aria-label="Pages" class="mt-6 flex justify-end gap-2">
    {#if view.cursor}<a href={browse.href()} class="btn">First page</a>{/if}
    {#if found?.nextCursor}
      <a href={browse.href({ cursor: found.nextCursor })} class="btn">
        {found.totalIsExact ? 'Next page' : 'Keep searching'}
      </a>
    {/if}
  </nav>
{/if}
