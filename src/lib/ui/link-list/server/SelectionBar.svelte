<!--
@component
The one bar for the selected rows. Its form, `selection`, only asks: without JavaScript it loads the page with the
question. CSS shows the bar while a row of the enclosing `group/list` is checked.
-->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { formatCount } from '$lib/domain/limits';
  import { BATCH_ACTIONS, questionIn, type Question, type View } from '$lib/domain/links/list-page';

  interface Props {
    path: string;
    view: View;
    count: number;
    onAsk(question: Question | null): void;
    onClear(): void;
  }

  let { path, view, count, onAsk, onClear }: Props = $props();

  const LABELS = { tag: 'Tag', untag: 'Untag', enable: 'Enable', disable: 'Disable', delete: 'Delete' };

  function onsubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    onAsk(questionIn(new FormData(event.currentTarget, event.submitter)));
  }
</script>

<form
  id="selection"
  action={path}
  {onsubmit}
  aria-label="Selected links"
  class="sticky bottom-0 sm:bottom-4 mx-auto mt-4 hidden w-fit flex-wrap items-center justify-center gap-1 sm:gap-1.5 rounded-xl border border-edge bg-surface p-2 shadow-lg group-has-[[name=link]:checked]/list:flex"
>
  {#each Object.entries(view) as [name, value] (name)}
    {#if value}<input type="hidden" {name} {value} />{/if}
  {/each}
  <p class="flex items-center justify-between gap-1 pl-2 text-sm font-medium max-sm:w-full noscript:hidden">
    {formatCount(count)} selected
    <button type="button" onclick={onClear} aria-label="Select none" title="Select none" class="btn-icon">
      <X size={16} />
    </button>
  </p>
  {#each BATCH_ACTIONS as action (action)}
    <button
      name="ask"
      value={action}
      class={['btn btn-small max-sm:grow max-sm:px-1.5', action === 'delete' && 'btn-danger']}
    >
      {LABELS[action]}
    </button>
  {/each}
</form>
