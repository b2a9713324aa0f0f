<script lang="ts">
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import ImportFile from '$lib/ui/transfer/ImportFile.svelte';
  import ActionOutcome from '$lib/ui/forms/ActionOutcome.svelte';
  import MissingCodes from '$lib/ui/transfer/MissingCodes.svelte';
  import type { PageProps } from './$types';

  let { data, form }: PageProps = $props();

  const listPath = $derived(sitePath(`/-/links?workspace=${data.into.id}`));
</script>

<PageTitle title="Import" />

<ActionOutcome done={form?.done} error={form?.failure?.message} />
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
{#if data.missing}<MissingCodes missing={data.missing} workspace={data.into.id} />{/if}
