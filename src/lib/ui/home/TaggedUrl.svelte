<!-- @component The URL as the UTM builder's tags would make it. -->
<script lang="ts">
  import type { LinkFields } from '$lib/domain/links/link-fields';
  import { splitUrls } from '$lib/domain/links/pasted-lines';
  import { readRows } from '$lib/domain/links/pasted-rows';
  import { addUtmTags, UTM_NAMES } from '$lib/domain/urls/destinations/query';
  import { parseTypedUrl } from '$lib/domain/urls/destinations/typed-url';
  import { t } from '$lib/ui/languages/t';

  let { fields }: { fields: LinkFields } = $props();

  const id = $props.id();
  const urls = $derived(splitUrls(fields.url));
  const url = $derived(parseTypedUrl(readRows(urls.slice(0, 20))[0]?.url ?? ''));
  const tags = $derived(Object.fromEntries(UTM_NAMES.map((name) => [name, fields[`utm_${name}`].trim()])));
</script>

<div class="col-span-full min-w-0 rounded-xl bg-sunken p-3">
  <label for={id} class="text-xs font-medium text-muted">
    {urls.length > 1 ? t('First tagged URL') : t('Tagged URL')}
  </label>
  <!-- Not live: a screen reader would read the whole URL at every key. -->
  <output {id} aria-live="off" class={['mt-1 block text-sm', url.ok ? 'font-mono break-all' : 'text-muted']}>
    {url.ok ? addUtmTags(url.value.href, tags) : t('Enter a URL above to see it with its tags.')}
  </output>
</div>
