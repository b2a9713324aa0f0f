<!-- @component A labelled control without a name: the editor sends all its rules as one field. -->
<script lang="ts" generics="Value extends string | number | null">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import Field from './Field.svelte';

  interface Props extends HTMLInputAttributes {
    label: string;
    value: Value;
    hint?: string;
    error?: string;
  }

  let { label, value = $bindable(), hint, error, ...rest }: Props = $props();
</script>

<Field {label} {hint} {error}>
  {#snippet children(control)}
    <input
      {...control}
      {...rest}
      bind:value
      autocomplete="off"
      autocapitalize="none"
      spellcheck="false"
      class="input"
    />
  {/snippet}
</Field>
