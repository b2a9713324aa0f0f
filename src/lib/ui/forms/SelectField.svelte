<!-- @component A labelled list, with its hint and error. `value` is only what it starts with. -->
<script lang="ts">
  import Field from './Field.svelte';

  interface Props {
    name: string;
    label: string;
    choices: readonly (readonly [value: string, label: string])[];
    value?: string;
    hint?: string;
    error?: string;
  }

  let { name, label, choices, value: first, hint, error }: Props = $props();
</script>

<Field {label} {hint} {error}>
  {#snippet children(control)}
    <select {...control} {name} class="input">
      {#each choices as [value, text] (value)}<option {value} selected={value === first}>
          {text}
        </option>{/each}
    </select>
  {/snippet}
</Field>
