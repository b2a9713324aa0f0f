<!--
@component
A control with its label, hint and error. Spread the snippet's argument on the control: it ties the four
together, and gives a faulty control the focus when the page arrives without JavaScript.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import ErrorText from './ErrorText.svelte';

  interface Control {
    id: string;
    autofocus: boolean;
    'aria-invalid': true | undefined;
    'aria-describedby': string | undefined;
  }

  interface Props {
    label: string;
    labelHidden?: boolean;
    hint?: string;
    error?: string;
    autofocus?: boolean;
    children: Snippet<[Control]>;
  }

  let { label, labelHidden = false, hint, error, autofocus = false, children }: Props = $props();

  const id = $props.id();
  const noteId = `${id}-note`;
</script>

<div class="min-w-0">
  <label for={id} class={labelHidden ? 'sr-only' : 'label mb-2'}>{label}</label>
  {@render children({
    id,
    autofocus: autofocus || Boolean(error),
    'aria-invalid': error ? true : undefined,
    'aria-describedby': error || hint ? noteId : undefined,
  })}
  {#if error}
    <ErrorText id={noteId} message={error} />
  {:else if hint}
    <p id={noteId} class="mt-2 text-xs text-muted">{hint}</p>
  {/if}
</div>
