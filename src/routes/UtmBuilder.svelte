<script lang="ts">
  import { UTM_FIELDS, type LinkFields } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import OptionGroup from '$lib/ui/forms/OptionGroup.svelte';
  import TextOption from '$lib/ui/forms/TextOption.svelte';

  let { fields = $bindable(), failure }: { fields: LinkFields; failure?: Failure } = $props();

  const CONTROLS = [
    ['utm_source', 'Source', 'newsletter'],
    ['utm_medium', 'Medium', 'email'],
    ['utm_campaign', 'Campaign', 'spring-sale'],
    ['utm_term', 'Term (optional)', ''],
    ['utm_content', 'Content (optional)', ''],
  ] as const;

  const inUse = $derived(UTM_FIELDS.some((name) => fields[name] !== ''));
</script>

<OptionGroup title="UTM builder" note="Tag a campaign" names={UTM_FIELDS} {fields} {failure}>
  <div class="col-span-full grid gap-x-3 gap-y-5 sm:grid-cols-3">
    {#each CONTROLS as [name, label, placeholder] (name)}
      <TextOption {name} {label} {placeholder} bind:fields {failure} />
    {/each}
  </div>
  {#if inUse}
    {#await import('./TaggedUrl.svelte') then { default: TaggedUrl }}
      <TaggedUrl {fields} />
    {:catch}
      <p class="col-span-full text-sm text-muted">
        The tagged URL cannot be shown, but the tags will be added.
      </p>
    {/await}
  {/if}
</OptionGroup>
