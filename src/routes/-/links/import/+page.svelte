<script lang="ts">
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import ImportFile from '$lib/ui/transfer/ImportFile.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  const listPath = $derived(sitePath(`/-/links?workspace=${data.into.id}`));
</script>

<PageTitle title="Import" />

<h1 class="text-xl font-semibold wrap-anywhere">Import links into <bdi>{data.into.name}</bdi></h1>
{#key data.into.id}
  <ImportFile
    runPath={sitePath('/-/links/import/run')}
    {listPath}
    hosts={data.hosts}
    into={data.into.id}
    maxBytes={data.maxBytes}
  />
{/key}
