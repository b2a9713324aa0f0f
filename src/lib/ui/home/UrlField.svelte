<!--
@component
The long URL and the button. It is a one-line field, in which Enter submits without JavaScript, until it is
given a second line.
-->
<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import Link from '@lucide/svelte/icons/link';
  import LoaderCircle from '@lucide/svelte/icons/loader-circle';
  import { flushSync, untrack } from 'svelte';
  import Field from '$lib/ui/forms/Field.svelte';
  import { t } from '$lib/ui/languages/t';

  interface Props {
    value: string;
    error?: string;
    autofocus: boolean;
    sending: boolean;
  }

  let { value = $bindable(), error, autofocus, sending }: Props = $props();

  // Not type="url", which refuses example.com/page.
  const ATTRIBUTES = {
    name: 'url',
    inputmode: 'url',
    enterkeyhint: 'go',
    autocomplete: 'off',
    autocapitalize: 'none',
    spellcheck: false,
    placeholder: t('Paste a long URL, or several'),
  } as const;
  const MAX_ROWS = 8;

  let isList = $state(untrack(() => value.includes('\n')));
  let list = $state<HTMLTextAreaElement>();
  let count = $state(0);

  $effect(() => {
    if (!/\s/.test(value)) count = 0;
    else
      import('$lib/domain/links/pasted-lines').then(
        (lines) => (count = lines.splitUrls(value).length),
        () => 0,
      );
  });

  function growIntoList({ selectionStart, selectionEnd }: HTMLInputElement, inserted: string): void {
    const before = value.slice(0, selectionStart ?? 0) + inserted.replace(/\r\n?/g, '\n');
    value = before + value.slice(selectionEnd ?? 0);
    isList = true;
    flushSync();
    list?.focus();
    list?.setSelectionRange(before.length, before.length);
  }

  function onpaste(event: ClipboardEvent & { currentTarget: HTMLInputElement }): void {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (!/[\n\r]/.test(pasted.trim())) return;
    event.preventDefault();
    growIntoList(event.currentTarget, pasted);
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement | HTMLTextAreaElement }): void {
    const control = event.currentTarget;
    // Left alone: Enter in the one-line field, and Shift+Enter in the list.
    if (event.key !== 'Enter' || event.isComposing || event.shiftKey === isList) return;
    event.preventDefault();
    if (control instanceof HTMLInputElement) growIntoList(control, '\n');
    else control.form?.requestSubmit();
  }
</script>

<Field
  label={t('Long URL')}
  labelHidden
  hint={isList ? t('One URL a line. Shift+Enter adds a line. The options apply to all.') : undefined}
  {error}
  {autofocus}
>
  {#snippet children(control)}
    <div class="relative flex flex-col gap-3 sm:flex-row">
      <Link size={20} class="pointer-events-none absolute top-3.5 start-4 text-muted" />
      {#if isList}
        <textarea
          {...control}
          {...ATTRIBUTES}
          {onkeydown}
          bind:this={list}
          bind:value
          rows={Math.min(value.split('\n').length, MAX_ROWS)}
          class="input field-sizing-content max-h-56 resize-none py-2.75 pl-12 rtl:pr-12 rtl:pl-3 break-all"
        ></textarea>
      {:else}
        <input
          {...control}
          {...ATTRIBUTES}
          {onkeydown}
          {onpaste}
          bind:value
          class="input h-12 pl-12 rtl:pr-12 rtl:pl-3"
        />
      {/if}
      <button class="btn btn-primary btn-large">
        {count > 1 ? t('Shrink {count}', { count }) : t('Shrink')}
        {#if sending}<LoaderCircle size={16} class="animate-spin" />{:else}<ArrowRight size={16} />{/if}
      </button>
    </div>
  {/snippet}
</Field>
