<!-- @component The list for one of the link's fields, with its error. -->
<script lang="ts" generics="Name extends FieldName">
  import { untrack } from 'svelte';
  import { errorOf, type FieldName } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import Field from './Field.svelte';

  interface Props {
    name: Name;
    label: string;
    hint?: string;
    choices: [value: string, label: string][];
    fields: Record<NoInfer<Name>, string>;
    failure?: Failure;
  }

  let { name, label, hint, choices, fields = $bindable(), failure }: Props = $props();

  // The list leads and the field follows: `bind:value` would undo a choice made before the scripts arrived.
  const first = untrack(() => fields[name]);
  const read = (list: HTMLSelectElement): void => untrack(() => void (fields[name] = list.value));
</script>

<Field {label} {hint} error={errorOf(failure, name)}>
  {#snippet children(control)}
    <select
      {...control}
      {name}
      {@attach read}
      onchange={({ currentTarget }) => read(currentTarget)}
      class="input"
    >
      {#each choices as [value, text] (value)}<option {value} selected={value === first}>
          {text}
        </option>{/each}
    </select>
  {/snippet}
</Field>
