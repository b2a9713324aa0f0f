<script lang="ts">
  import { UTM_FIELDS, type LinkFields } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import OptionGroup from '$lib/ui/forms/OptionGroup.svelte';
  import TextOption from '$lib/ui/forms/TextOption.svelte';
  import { t } from '$lib/ui/languages/t';

  let { fields = $bindable(), failure }: { fields: LinkFields; failure?: Failure } = $props();

  const CONTROLS = [
    ['utm_source', t('Source'), 'newsletter'],
    ['utm_medium', t('Medium'), 'email'],
    ['utm_campaign', t('Campaign'), 'spring-sale'],
    ['utm_term', t('Term (optional)'), ''],
    ['utm_content', t('Content (optional)'), ''],
  ] as const;

  const inUse = $derived(UTM_FIELDS.some((name) => fields[name] !== ''));
</script>

<OptionGroup title={t('UTM builder')} note={t('Tag a campaign')} names={UTM_FIELDS} {fields} {failure}>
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
        {t('The tagged URL cannot be shown, but the tags will be added.')}
      </p>
    {/await}
  {/if}
</OptionGroup>
