<!-- @component The text control for one of the link's fields, with its error. -->
<script lang="ts" generics="Name extends FieldName">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { errorOf, type FieldName } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import TextField from './TextField.svelte';

  interface Props extends HTMLInputAttributes {
    name: Name;
    label: string;
    hint?: string;
    fields: Record<NoInfer<Name>, string>;
    failure?: Failure;
  }

  let { name, fields = $bindable(), failure, ...rest }: Props = $props();
</script>

<TextField {...rest} {name} bind:value={fields[name]} error={errorOf(failure, name)} />
