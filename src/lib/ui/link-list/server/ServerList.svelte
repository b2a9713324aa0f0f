<!-- @component The page of a workspace's links, or of all for the admin. It shows only what the caller may do. -->
<script lang="ts">
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash';
  import { tick, untrack, type Snippet } from 'svelte';
  import { enhance } from '$app/forms';
  import { beforeNavigate, goto } from '$app/navigation';
  import { page } from '$app/state';
  import {
    filterOf,
    queryOf,
    type ListAnswer,
    type ListPage,
    type Question,
  } from '$lib/domain/links/list-page';
  import { formatCount } from '$lib/domain/limits';
  import { refOf } from '$lib/domain/urls/ref';
  import { ALL_WORKSPACES } from '$lib/domain/workspaces/workspace';
  import CopyButton from '../../CopyButton.svelte';
  import ActionOutcome from '../../forms/ActionOutcome.svelte';
  import { nameOf } from '../../links/link-paths';
  import { homePath, sitePath } from '../../site-path';
  import { browsing } from './browsing.svelte';
  import Confirm from './Confirm.svelte';
  import HealthNotice from './HealthNotice.svelte';
  import { inPlace, instead } from './in-place';
  import NewLink from './NewLink.svelte';
  import Rows from './Rows.svelte';
  import SelectionBar from './SelectionBar.svelte';

  interface Props {
    path: string;
    list: ListPage;
    /** Beside the link to the statistics. */
    tools?: Snippet;
    firstUse: Snippet;
  }

  let { path, list, tools, firstUse }: Props = $props();

  /** To a form that was sent without JavaScript. Later answers go to the form that asked. */
  const posted: ListAnswer = page.form ?? {};
  const opened = untrack(() => list);
  const browse = browsing(
    untrack(() => path),
    () => list.view,
  );

  let editing = $state.raw(posted.editing);
  let made = $state.raw(posted);
  let isCreating = $state(opened.isCreating || posted.creating !== undefined);
  let question = $state.raw(opened.question);
  let heading: HTMLElement;
  let asker: Element | null = null;

  const { view, may, found } = $derived(list);
  const scope = $derived({ workspace: view.workspace ?? ALL_WORKSPACES, tag: view.tag, domain: view.domain });
  const onPage = $derived(found?.ok ? found.value.links.map((link) => refOf(nameOf(link))) : []);

  const filter = $derived(queryOf(filterOf(view)));
  const matches = $derived(found?.ok ? found.value : null);
  const allLabel = $derived.by(() => {
    if (!matches || (!matches.nextCursor && !view.cursor)) return null;
    return `All ${matches.totalIsExact ? `${formatCount(matches.total)} ` : ''}${filter ? 'that match' : 'links'}`;
  });

  let selected = $state.raw(untrack(() => (opened.picked?.all ? onPage : (opened.picked?.refs ?? []))));
  /** The filter of which all links were selected. Another filter, or a row that is left out, ends that. */
  let allOf = $state(untrack(() => (opened.picked?.all ? filter : null)));
  const isAll = $derived(allOf === filter && onPage.every((ref) => selected.includes(ref)));
  $effect(() => {
    if (!isAll) allOf = null;
  });

  function selectAll(all: boolean): void {
    [allOf, selected] = all ? [filter, onPage] : [null, selected];
  }

  async function focusOn(selector: string): Promise<void> {
    await tick();
    document.querySelector<HTMLElement>(selector)?.focus();
  }

  function startLink(): void {
    if (may.ban) return void goto(homePath());
    [isCreating, made] = [may.create, {}];
    void focusOn('form[aria-label="New link"] [name=url]');
  }

  function cancelLink(): void {
    [isCreating, made] = [false, {}];
    void focusOn('#new-link');
  }

  function onMade(answer: ListAnswer): void {
    made = answer;
    if (!answer.created) return;
    isCreating = false;
    void focusOn('#created button');
  }

  function ask(asked: Question | null): void {
    [question, asker] = [asked, document.activeElement];
  }

  // After Back, the question would be about another view's tag, or rows that are out of sight.
  beforeNavigate(({ type }) => type === 'popstate' && (question = null));

  async function closeQuestion(isDone: boolean): Promise<void> {
    if (!question) return;
    const { action, refs } = question;
    if (isDone && action === 'delete') selected = selected.filter((ref) => !refs.includes(ref));
    question = null;
    await tick();
    (asker instanceof HTMLElement && asker.checkVisibility() ? asker : heading).focus({
      preventScroll: true,
    });
  }
</script>

<div class="mb-6 flex flex-wrap items-center justify-between gap-3">
  <h1 bind:this={heading} tabindex="-1" class="text-xl font-semibold outline-hidden">Links</h1>
  {#if found}
    <div class="flex flex-wrap gap-2">
      <a href={sitePath(`/-/stats?${queryOf(scope)}`)} class="btn"><ChartColumn size={16} /> Statistics</a>
      {#if may.edit && list.trashDays > 0}
        <a href="{path}/trash?{queryOf({ workspace: view.workspace })}" class="btn">
          <Trash size={16} /> Trash
        </a>
      {/if}
      {@render tools?.()}
      {#if may.create}
        <a
          id="new-link"
          href="{browse.href(view)}&new"
          onclick={instead(startLink)}
          aria-keyshortcuts="c"
          class={['btn', !isCreating && !editing && 'btn-primary']}
        >
          <Plus size={16} /> New link <kbd aria-hidden="true" class="key">C</kbd>
        </a>
      {/if}
    </div>
  {/if}
</div>

<ActionOutcome done={posted.done} error={posted.failure?.message} undo={posted.undo} />
{#if may.edit}
  <form
    id="undo"
    method="POST"
    action={browse.action('restore')}
    use:enhance={inPlace(() => heading.focus({ preventScroll: true }))}
    hidden
  ></form>
{/if}

{#if made.created}
  <div id="created" class="mb-6 flex items-center gap-3 rounded-xl bg-good-pale p-2 pl-4 text-sm">
    <p role="status" class="min-w-0 grow wrap-anywhere">
      <span class="font-medium text-good">Created</span>
      <span class="font-mono whitespace-pre-line select-all">{made.created.join('\n')}</span>
    </p>
    <CopyButton text={made.created.join('\n')} class="btn-small" />
  </div>
{/if}
{#if may.create && (isCreating || !found)}
  {#key made.created}
    <NewLink
      {list}
      {browse}
      refused={made.creating}
      onAnswer={onMade}
      onCancel={found ? cancelLink : undefined}
    />
  {/key}
{/if}

{#if found}
  <HealthNotice {path} {list} {browse} />
  <div class="group/list">
    <Rows {path} {list} {browse} bind:selected bind:editing onNew={startLink} {firstUse}>
      {#snippet aside()}
        {#if may.edit && view.tag && onPage.length > 0}
          <button form="selection" name="ask" value="renameTag" class="link cursor-pointer py-1">
            Rename tag
          </button>
          <button form="selection" name="ask" value="removeTag" class="link cursor-pointer py-1">
            Remove tag
          </button>
        {/if}
      {/snippet}
    </Rows>
    {#if may.edit}
      {@const count = selected.filter((ref) => onPage.includes(ref)).length}
      <SelectionBar
        {path}
        {view}
        {count}
        {allLabel}
        mayCheck={may.check}
        bind:all={() => isAll, selectAll}
        onAsk={ask}
        onClear={() => (selected = [])}
      />
    {/if}
  </div>
{:else}
  <p class="text-sm text-muted">
    Your role {may.create ? 'creates links' : 'may create links, but this server does not let it'}. To list
    them, ask an owner for a viewer’s or an editor’s key.
  </p>
{/if}

{#if question && may.edit}
  {#key question}<Confirm {question} {path} {list} {browse} onClose={closeQuestion} />{/key}
{/if}
<datalist id="known-tags">
  {#if isCreating || editing || question}
    {#each list.tags as { tag } (tag)}<option value={tag}></option>{/each}
  {/if}
</datalist>
