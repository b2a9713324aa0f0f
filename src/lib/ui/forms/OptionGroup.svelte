<!-- @component A disclosure of link options. It arrives open when one of `names` is set or at fault. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { fieldAtFault, type FieldName, type LinkFields } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import Disclosure from './Disclosure.svelte';

  interface Props {
    title: string;
    note: string;
    names: readonly FieldName[];
    fields: LinkFields;
    failure?: Failure;
    /** Settings that no control holds, such as a stored password. */
    alsoSet?: number;
    children: Snippet;
  }

  let { title, note, names, fields, failure, alsoSet = 0, children }: Props = $props();

  const setCount = $derived(names.filter((name) => fields[name] !== '').length + alsoSet);
  const atFault = $derived(names.some((name) => name === fieldAtFault(failure, fields)));
</script>

<Disclosure {title} {note} {setCount} startsOpen={setCount > 0 || atFault}>
  <div class="grid gap-5 px-4 pt-2 pb-5 sm:grid-cols-2">{@render children()}</div>
</Disclosure>
