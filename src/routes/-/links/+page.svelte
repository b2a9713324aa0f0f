<script lang="ts">
  import Link from '@lucide/svelte/icons/link';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Menu from '$lib/ui/link-list/Menu.svelte';
  import ServerList from '$lib/ui/link-list/server/ServerList.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  const { view, may } = $derived(data.list);
  const mayImport = $derived(may.edit && may.create);
  const importPath = $derived(sitePath(`/-/links/import?workspace=${view.workspace}`));
  const exportPath = $derived(sitePath(`/-/links/export?workspace=${view.workspace}`));
</script>

<PageTitle title="Links · {data.navigation.member?.name}" />

{#key view.workspace}
  <ServerList path={sitePath('/-/links')} list={data.list}>
    {#snippet tools()}
      <Menu label={mayImport ? 'Import and export' : 'Export'} class="btn w-10 px-0">
        {#if mayImport}<a href={importPath}>Import links</a>{/if}
        <a href="{exportPath}&format=csv" download>Export as CSV</a>
        <a href={exportPath} download>Export a backup</a>
      </Menu>
    {/snippet}
    {#snippet firstUse()}
      <EmptyState
        icon={Link}
        title="No links yet"
        text={mayImport
          ? 'Make the first with “New link”, or bring yours from another shortener.'
          : 'The links that this workspace makes appear here.'}
      >
        {#if mayImport}<a href={importPath} class="btn">Import links</a>{/if}
      </EmptyState>
    {/snippet}
  </ServerList>
{/key}
