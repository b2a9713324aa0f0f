<!-- @component The text control for one of the link's fields, with its error. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { errorOf, type FieldName, type LinkFields } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import Field from './Field.svelte';

  interface Props extends HTMLInputAttributes {
    name: FieldName;
    label: string;
    hint?: string;
    fields: LinkFields;
    failure?: Failure;
  }

  let { name, label, hint, fields = $bindable(), failure, class: classes, ...rest }: Props = $props();
</script>

<Field {label} {hint} error={errorOf(failure, name)}>
  {#snippet children(control)}
    <input
      {...control}
      autocomplete="off"
      autocapitalize="none"
      spellcheck="false"
      {...rest}
      {name}
      bind:value={fields[name]}
      class={['input read-only:bg-sunken read-only:text-muted', classes]}
    />
  {/snippet}
</Field>
