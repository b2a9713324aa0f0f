<!-- @component Edits a link's destination, title and tags under its row. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { enhance } from '$app/forms';
  import { MAIN } from '$lib/domain/domains/domain';
  import { fieldAtFault, SHOWN_PREFIX } from '$lib/domain/links/link-fields';
  import type { Editing, ListAnswer } from '$lib/domain/links/list-page';
  import { isConflict } from '$lib/domain/links/settings';
  import ErrorText from '../../forms/ErrorText.svelte';
  import FormKey from '../../forms/FormKey.svelte';
  import TextOption from '../../forms/TextOption.svelte';
  import EditConflict from '../../links/EditConflict.svelte';
  import { nameOf, pathAbout } from '../../links/link-paths';
  import { toBasicFields } from '../../links/shown-fields';
  import { inPlace, instead } from './in-place';

  interface Props {
    editing: Editing;
    /** What was typed before the row left the page. */
    kept: Editing['draft'];
    onType(unsaved: Editing['draft']): void;
    action: string;
    cancelHref: string;
    onAnswer(answer: ListAnswer): void;
    onCancel(): void;
  }

  let { editing, kept, onType, action, cancelHref, onAnswer, onCancel }: Props = $props();

  const NAMES = ['url', 'title', 'tags'] as const;

  const { link, draft, failure } = $derived(editing);
  const name = $derived(nameOf(link));
  const start = untrack(() => kept ?? draft);
  const shown = untrack(() => start?.shown ?? toBasicFields(link));
  // A second press of Edit reads the link again, but the form still shows the version that it opened with.
  const opened = untrack(() => start?.seen ?? link.seen);
  let fields = $state(untrack(() => ({ ...(start?.fields ?? shown) })));
  let form: HTMLFormElement;

  const isBack = untrack(() => kept !== undefined);

  $effect(() => {
    const isChanged = NAMES.some((each) => fields[each] !== shown[each]);
    onType(isChanged ? ({ fields: { ...fields }, shown, seen: opened } as Editing['draft']) : undefined);
  });

  $effect(() => {
    // The row has come back with a search, whose field keeps the focus.
    if (isBack && !failure) return;
    const control = failure ? '[aria-invalid]' : 'input:read-write';
    void tick().then(() => form?.querySelector<HTMLElement>(control)?.focus());
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<form
  bind:this={form}
  method="POST"
  {action}
  use:enhance={inPlace(onAnswer)}
  onkeydown={({ key }) => key === 'Escape' && onCancel()}
  aria-label="Edit the link"
  class="grid grid-cols-1 gap-4 border-t bg-page p-4"
>
  <FormKey />
  <input type="hidden" name="code" value={name.code} />
  <input type="hidden" name="ownDomain" value={name.ownDomain ?? MAIN} />
  <input type="hidden" name="seen" value={draft?.seen ?? opened} />
  {#each NAMES as each (each)}<input type="hidden" name={SHOWN_PREFIX + each} value={shown[each]} />{/each}
  {#if isConflict(failure)}
    {#key failure}<EditConflict conflict={failure} {link} />{/key}
  {:else if failure && !NAMES.some((each) => each === fieldAtFault(failure, fields))}
    <ErrorText message={failure.message} />
  {/if}
  <TextOption
    name="url"
    label="Destination"
    hint={link.locked ? 'Frozen by the lock.' : undefined}
    inputmode="url"
    readonly={link.locked}
    autofocus={!failure && !isBack}
    bind:fields
    {failure}
  />
  <div class="grid grid-cols-1 gap-4 sm:grid-cols-2">
    <TextOption name="title" label="Title" bind:fields {failure} />
    <TextOption
      name="tags"
      label="Tags"
      placeholder="print, spring"
      list="known-tags"
      bind:fields
      {failure}
    />
  </div>
  <div class="flex flex-wrap items-center justify-end gap-2">
    <a href={pathAbout(name, '/-/manage/:code')} class="link mr-auto py-1">All settings</a>
    <a href={cancelHref} onclick={instead(onCancel)} class="btn">
      {isConflict(failure) ? 'Discard my edits' : 'Cancel'}
    </a>
    <button class="btn btn-primary">{isConflict(failure) ? 'Save mine over it' : 'Save'}</button>
  </div>
</form>
