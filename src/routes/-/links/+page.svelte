<script lang="ts">
  import Link from '@lucide/svelte/icons/link';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import ListMenu from '$lib/ui/link-list/server/ListMenu.svelte';
  import ServerList from '$lib/ui/link-list/server/ServerList.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  const { view, may } = $derived(data.list);
  const mayImport = $derived(may.edit && may.create);
  const importPath = $derived(sitePath(`/-/links/import?workspace=${view.workspace}`));
</script>

<PageTitle title="Links · {data.navigation.member?.name}" />

{#key view.workspace}
  <ServerList path={sitePath('/-/links')} list={data.list}>
    {#snippet tools()}
      <ListMenu
        list={data.list}
        path={sitePath('/-/links')}
        exportPath={sitePath('/-/links/export')}
        importPath={mayImport ? importPath : undefined}
      />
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
