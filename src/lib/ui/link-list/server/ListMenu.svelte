<!-- @component The list's import, its recent changes and checks, and the exports of the links that it shows. -->
<script lang="ts">
  import { filterOf, queryOf, type ListPage } from '$lib/domain/links/list-page';
  import Menu from '../Menu.svelte';

  interface Props {
    list: ListPage;
    path: string;
    exportPath: string;
    importPath?: string;
  }

  const WEB_SERVERS = { nginx: 'for nginx', caddy: 'for Caddy', redirects: 'as _redirects' };

  let { list, path, exportPath, importPath }: Props = $props();

  const { workspace } = $derived(list.view);
  const filter = $derived(filterOf(list.view));
  const href = $derived(`${exportPath}?${queryOf({ workspace, ...filter })}`);
  const isFiltered = $derived(Object.keys(filter).length > 0);
</script>

<Menu label={importPath ? 'Import and export' : 'Export'} class="btn w-10 px-0">
  {#if importPath}<a href={importPath}>Import links</a>{/if}
  <!-- With `download`, a browser would hide a refusal. -->
  <a href="{href}&format=csv" rel="external">Export {isFiltered ? 'the matches ' : ''}as CSV</a>
  <a {href} rel="external">Export a backup{isFiltered ? ' of the matches' : ''}</a>
  {#each Object.entries(WEB_SERVERS) as [format, label] (format)}
    <a href="{href}&format={format}" rel="external">Export {isFiltered ? 'the matches ' : ''}{label}</a>
  {/each}
  {#if list.may.edit}<a href="{path}/changes?{queryOf({ workspace })}">Recent changes</a>{/if}
  {#if list.may.check}<a href="{path}/checks?{queryOf({ workspace })}">Recent checks</a>{/if}
</Menu>
