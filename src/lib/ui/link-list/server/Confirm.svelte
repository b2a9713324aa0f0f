<!-- @component The question before a change to many links, or one that cannot be undone. It names their number. -->
<script lang="ts">
  import { enhance } from '$app/forms';
  import { formatAmount, LIMITS } from '$lib/domain/limits';
  import {
    pickedQuery,
    queryOf,
    type ListAnswer,
    type ListPage,
    type Question,
  } from '$lib/domain/links/list-page';
  import { foldCode } from '$lib/domain/urls/code';
  import { parseRef } from '$lib/domain/urls/ref';
  import FormKey from '../../forms/FormKey.svelte';
  import TextField from '../../forms/TextField.svelte';
  import { labelOf } from '../../links/link-paths';
  import type { Browsing } from './browsing.svelte';
  import { inPlace, instead } from './in-place';
  import SelectionFields from '../SelectionFields.svelte';

  interface Props {
    question: Question;
    path: string;
    list: ListPage;
    browse: Browsing;
    onClose(isDone: boolean): void;
  }

  let { question, path, list, browse, onClose }: Props = $props();

  const id = $props.id();
  const { action, refs } = $derived(question);
  const tag = $derived(list.view.tag ?? '');
  const isOfTag = $derived(action === 'renameTag' || action === 'removeTag');
  const words = $derived.by(() => {
    const tagged = list.tags.find((each) => foldCode(each.tag) === foldCode(tag))?.links;
    const matches = list.found?.ok && list.found.value.totalIsExact ? list.found.value.total : undefined;
    const count = isOfTag ? tagged : question.all ? matches : refs.length;
    const amount =
      count === undefined
        ? isOfTag
          ? 'all its links'
          : 'all links that match'
        : formatAmount(count, 'link');
    const [only] = refs.length === 1 ? refs : [];
    const links = only ? labelOf(parseRef(only)) : amount;
    return {
      tag: [`Add tags to ${links}?`, `Tag ${amount}`],
      untag: [`Take tags off ${links}?`, `Untag ${amount}`],
      enable: [`Enable ${links}?`, `Enable ${amount}`],
      disable: [`Disable ${links}? Visitors are told so.`, `Disable ${amount}`],
      delete: [
        list.trashDays > 0
          ? `Delete ${links}? Visitors get “not found” at once. You can undo this from the trash for ${formatAmount(list.trashDays, 'day')}.`
          : `Delete ${links} with all statistics? This cannot be undone.`,
        `Delete ${amount}`,
      ],
      renameTag: [`Rename the tag “${tag}” on ${links}?`, 'Rename'],
      removeTag: [`Remove the tag “${tag}” from ${links}? The links stay.`, 'Remove the tag'],
    }[action];
  });

  function onAnswer({ failure }: ListAnswer): void {
    // What was typed stays, to be corrected or sent again.
    if (!failure || !['invalid_input', 'unavailable', 'rate_limited'].includes(failure.reason))
      onClose(!failure);
  }

  /** Shows the card as a popover. A popover closes on Escape and on a click beside it, and gives the focus back. */
  function raise(card: HTMLElement): void {
    card.popover = 'auto';
    card.showPopover();
    card.querySelector<HTMLElement>('input:not([type=hidden]), a')?.focus();
  }
</script>

<div
  role="alertdialog"
  aria-labelledby={id}
  {@attach raise}
  ontoggle={({ newState }) => newState === 'closed' && onClose(false)}
  class="card fixed inset-0 z-10 m-auto h-fit w-[min(28rem,100%-2rem)] border-edge p-6 text-ink shadow-lg backdrop:bg-page/70"
>
  <form
    method="POST"
    action={action === 'delete'
      ? browse.action('batch')
      : browse.action(isOfTag ? action : 'change') + pickedQuery(question)}
    use:enhance={inPlace(onAnswer)}
    class="grid grid-cols-1 gap-5"
  >
    <FormKey />
    <p {id} class="font-medium wrap-anywhere">{words[0]}</p>
    {#if isOfTag}
      <input type="hidden" name="tag" value={tag} />
    {:else}
      <input type="hidden" name="action" value={action} />
      <SelectionFields picked={question} />
    {/if}
    {#if action === 'renameTag'}
      <TextField
        label="New name"
        hint="If that tag exists, the two become one."
        name="name"
        value={tag}
        maxlength={LIMITS.tagLength}
        required
        autofocus
      />
    {:else if action === 'tag' || action === 'untag'}
      <TextField label="Tags" hint="Separated by commas." name="tags" list="known-tags" required autofocus />
    {/if}
    <div class="flex flex-wrap justify-end gap-2">
      <a
        href="{path}?{queryOf(list.view)}{pickedQuery(question)}"
        onclick={instead(() => onClose(false))}
        class="btn"
      >
        Cancel
      </a>
      <button class={['btn', action === 'delete' || action === 'removeTag' ? 'btn-danger' : 'btn-primary']}>
        {words[1]}
      </button>
    </div>
  </form>
</div>
