<script lang="ts" generics="Item extends string">
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';

  interface Props {
    legend: string;
    labels: Record<Item, string>;
    chosen: Item[];
    error?: string;
  }

  let { legend, labels, chosen = $bindable(), error }: Props = $props();

  const errorId = $props.id();
</script>

<fieldset class="min-w-0">
  <legend class="label mb-2">{legend}</legend>
  <div class="flex flex-wrap gap-2">
    {#each Object.keys(labels) as Item[] as item (item)}
      <label class="chip">
        <input
          type="checkbox"
          value={item}
          bind:group={chosen}
          aria-invalid={error ? true : undefined}
          aria-describedby={error && errorId}
        />
        {labels[item]}
      </label>
    {/each}
  </div>
  {#if error}<ErrorText id={errorId} message={error} />{/if}
</fieldset>
