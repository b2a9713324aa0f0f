<!-- @component The list for one of the link's fields, with its error. -->
<script lang="ts">
  import { errorOf, type FieldName, type LinkFields } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import Field from './Field.svelte';

  interface Props {
    name: FieldName;
    label: string;
    hint?: string;
    choices: [value: string, label: string][];
    fields: LinkFields;
    failure?: Failure;
  }

  let { name, label, hint, choices, fields = $bindable(), failure }: Props = $props();
</script>

<Field {label} {hint} error={errorOf(failure, name)}>
  {#snippet children(control)}
    <select {...control} {name} bind:value={fields[name]} class="input">
      {#each choices as [value, text] (value)}<option {value}>{text}</option>{/each}
    </select>
  {/snippet}
</Field>
