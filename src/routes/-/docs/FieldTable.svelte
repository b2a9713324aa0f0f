<script lang="ts">
  import type { FieldRow } from './fields';
  import Prose from './Prose.svelte';

  interface Props {
    label: string;
    rows: FieldRow[];
    /** In a request the required fields stand out; in an answer they are the rule. */
    marksRequired?: boolean;
  }

  let { label, rows, marksRequired = false }: Props = $props();
</script>

<table class="w-full table-fixed text-left text-sm" aria-label={label}>
  <thead class="sr-only">
    <tr><th scope="col">Field</th><th scope="col">Meaning</th></tr>
  </thead>
  <tbody>
    {#each rows as { name, type, required, description, limits } (name)}
      <tr class="grid gap-x-6 gap-y-1 border-t py-2.5 sm:grid-cols-[14rem_minmax(0,1fr)]">
        <th scope="row" class="font-normal">
          <code class="font-medium wrap-anywhere">{name}</code>
          <span class="text-xs text-muted sm:block">
            {type}{#if marksRequired && required}, <span class="font-medium text-accent">required</span>{/if}
          </span>
        </th>
        <td class="text-muted normal-nums"><Prose text={`${description} ${limits}`} /></td>
      </tr>
    {/each}
  </tbody>
</table>
