<script lang="ts">
  import { splitUrls, UTM_FIELDS, type LinkFields } from '$lib/domain/link-fields';
  import { addUtmTags } from '$lib/domain/query';
  import type { Failure } from '$lib/domain/result';
  import { parseTypedUrl } from '$lib/domain/typed-url';
  import OptionGroup from '$lib/ui/OptionGroup.svelte';
  import TextOption from '$lib/ui/TextOption.svelte';

  let { fields = $bindable(), failure }: { fields: LinkFields; failure?: Failure } = $props();

  const CONTROLS = [
    ['utm_source', 'Source', 'newsletter'],
    ['utm_medium', 'Medium', 'email'],
    ['utm_campaign', 'Campaign', 'spring-sale'],
    ['utm_term', 'Term (optional)', ''],
    ['utm_content', 'Content (optional)', ''],
  ] as const;

  const id = $props.id();
  const urls = $derived(splitUrls(fields.url));
  const taggedUrl = $derived.by(() => {
    const url = parseTypedUrl(urls[0] ?? '');
    if (!url.ok) return undefined;
    const [source, medium, campaign, term, content] = UTM_FIELDS.map(
      (name) => fields[name].trim() || undefined,
    );
    return addUtmTags(url.value.href, { source, medium, campaign, term, content });
  });
</script>

<OptionGroup title="UTM builder" note="Tag a campaign" names={UTM_FIELDS} {fields} {failure}>
  <div class="col-span-full grid gap-x-3 gap-y-5 sm:grid-cols-3">
    {#each CONTROLS as [name, label, placeholder] (name)}
      <TextOption {name} {label} {placeholder} bind:fields {failure} />
    {/each}
  </div>
  <div class="col-span-full min-w-0 rounded-xl bg-sunken p-3 noscript:hidden">
    <label for={id} class="text-xs font-medium text-muted">
      {urls.length > 1 ? 'First tagged URL' : 'Tagged URL'}
    </label>
    <!-- Not live: a screen reader would read the whole URL at every key. -->
    <output
      {id}
      aria-live="off"
      class={['mt-1 block text-sm', taggedUrl ? 'font-mono break-all' : 'text-muted']}
    >
      {taggedUrl ?? 'Enter a URL above to see it with its tags.'}
    </output>
  </div>
</OptionGroup>
