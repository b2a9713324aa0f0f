<!--
@component
The one bar for the selected rows. Its form, `selection`, only asks: without JavaScript it loads the page with the
question. An action with a page of its own sends the form there, where `pickedIn` reads it. CSS shows the bar while a row of the enclosing `group/list` is checked.
-->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { formatCount } from '$lib/domain/limits';
  import { BATCH_ACTIONS, questionIn, type Question, type View } from '$lib/domain/links/list-page';
  import Menu from '../Menu.svelte';

  interface Props {
    path: string;
    view: View;
    count: number;
    /** Offers all that match, if the page shows only some of them. */
    allLabel: string | null;
    all: boolean;
    mayCheck: boolean;
    onAsk(question: Question | null): void;
    onClear(): void;
  }

  let { path, view, count, allLabel, all = $bindable(), mayCheck, onAsk, onClear }: Props = $props();

  const LABELS = { tag: 'Tag', untag: 'Untag', enable: 'Enable', disable: 'Disable', delete: 'Delete' };

  function onsubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    if (event.submitter?.hasAttribute('formaction')) return;
    event.preventDefault();
    onAsk(questionIn(new FormData(event.currentTarget, event.submitter)));
  }
</script>

<form
  id="selection"
  action={path}
  {onsubmit}
  aria-label="Selected links"
  class="fixed bottom-2 z-10 max-sm:inset-x-2 sm:sticky sm:bottom-4 mx-auto mt-4 hidden sm:w-fit flex-wrap items-center justify-center gap-1 sm:gap-1.5 rounded-xl border border-edge bg-surface p-2 shadow-lg group-has-[[name=link]:checked]/list:flex"
>
  {#each Object.entries(view) as [name, value] (name)}
    {#if value}<input type="hidden" {name} {value} />{/if}
  {/each}
  <div class="flex items-center justify-between gap-x-3 pl-2 text-sm max-lg:w-full">
    <p class="font-medium whitespace-nowrap noscript:hidden">{all ? 'All' : formatCount(count)} selected</p>
    {#if allLabel}
      <label class="flex items-center gap-2 py-1">
        <input type="checkbox" name="all" bind:checked={all} class="size-4 shrink-0" />{allLabel}
      </label>
    {/if}
    <button
      type="button"
      onclick={onClear}
      aria-label="Select none"
      title="Select none"
      class="btn-icon noscript:hidden"
    >
      <X size={16} />
    </button>
  </div>
  {#each BATCH_ACTIONS as action (action)}
    <button
      name="ask"
      value={action}
      class={['btn btn-small max-sm:grow max-sm:px-1.5', action === 'delete' && 'btn-danger']}
    >
      {LABELS[action]}
    </button>
  {/each}
  <Menu label="More for the selected links" class="btn btn-small px-1.5 sm:px-2">
    <button formaction="{path}/changes" name="ask" value="replace">Replace in destinations</button>
    <button formaction="{path}/changes" name="ask" value="set">Set an option</button>
    <button formaction="{path}/qr">QR codes</button>
    {#if mayCheck}<button formaction="{path}/checks">Check destinations</button>{/if}
  </Menu>
</form>
