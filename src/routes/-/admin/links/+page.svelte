<script lang="ts">
  import ListMenu from '$lib/ui/link-list/server/ListMenu.svelte';
  import ServerList from '$lib/ui/link-list/server/ServerList.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import NoLinks from '../NoLinks.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

<PageTitle title="Links" />

{#if data.list}
  {@const list = data.list}
  <ServerList path={sitePath('/-/admin/links')} list={data.list}>
    {#snippet tools()}<ListMenu
        {list}
        path={sitePath('/-/admin/links')}
        exportPath={sitePath('/-/admin/export')}
      />{/snippet}
    {#snippet firstUse()}<NoLinks />{/snippet}
  </ServerList>
{/if}
