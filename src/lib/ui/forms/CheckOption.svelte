<!-- @component The checkbox for one of the link's fields. A `frozen` one cannot change, and still sends its value. -->
<script lang="ts">
  import { CHECKED, errorOf, type FieldName, type LinkFields } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import ErrorText from './ErrorText.svelte';

  interface Props {
    name: FieldName;
    label: string;
    hint: string;
    fields: LinkFields;
    failure?: Failure;
    frozen?: boolean;
  }

  let { name, label, hint, fields = $bindable(), failure, frozen = false }: Props = $props();

  const id = $props.id();
  const error = $derived(errorOf(failure, name));
</script>

<div class="flex min-w-0 gap-3">
  <input
    {id}
    {name}
    type="checkbox"
    disabled={frozen}
    aria-describedby="{id}-note"
    aria-invalid={error ? true : undefined}
    bind:checked={() => fields[name] !== '', (checked) => (fields[name] = checked ? CHECKED : '')}
    class="mt-0.5 size-4 shrink-0"
  />
  {#if frozen}<input type="hidden" {name} value={fields[name]} />{/if}
  <div class="min-w-0">
    <label for={id} class="label">{label}</label>
    {#if error}
      <ErrorText id="{id}-note" message={error} />
    {:else}
      <p id="{id}-note" class="mt-1 text-xs text-muted">{hint}</p>
    {/if}
  </div>
</div>
