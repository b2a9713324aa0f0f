<!-- @component A labelled text control, with its hint and error. -->
<script lang="ts" generics="Value extends string | number | null">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import Field from './Field.svelte';

  interface Props extends HTMLInputAttributes {
    label: string;
    value?: Value;
    hint?: string;
    error?: string;
  }

  let { label, value = $bindable(), hint, error, autofocus, class: classes, ...rest }: Props = $props();
</script>

<Field {label} {hint} {error} autofocus={autofocus ?? false}>
  {#snippet children(control)}
    <input
      {...control}
      autocomplete="off"
      autocapitalize="none"
      spellcheck="false"
      {...rest}
      bind:value
      class={['input read-only:bg-sunken read-only:text-muted', classes]}
    />
  {/snippet}
</Field>
