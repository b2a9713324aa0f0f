<!-- @component Above the list: how many links are broken, and the way to mend all that have moved. -->
<script lang="ts">
  import { formatAmount } from '$lib/domain/limits';
  import { queryOf, type ListPage } from '$lib/domain/links/list-page';
  import type { Browsing } from './browsing.svelte';
  import UseMoved from './UseMoved.svelte';

  let { path, list, browse }: { path: string; list: ListPage; browse: Browsing } = $props();

  const { view, found, broken, may } = $derived(list);
  const BOX = 'mb-4 flex flex-wrap items-center justify-between gap-x-3 gap-y-2 rounded-xl px-4 py-3 text-sm';
</script>

{#if broken > 0}
  <p class="{BOX} bg-danger-pale">
    <span class="font-medium text-danger">{formatAmount(broken, 'link is', 'links are')} broken.</span>
    {#if view.health !== 'broken'}
      <a href="{path}?{queryOf({ workspace: view.workspace, health: 'broken' })}" class="link underline">
        Show {broken === 1 ? 'it' : 'them'}
      </a>
    {/if}
  </p>
{/if}
{#if may.edit && view.health === 'moved' && found?.ok && found.value.links.length > 0}
  <div class="{BOX} bg-accent-pale">
    <p>These links still work, through their sites’ redirects.</p>
    <UseMoved picked={{ refs: [], all: true }} {browse} />
  </div>
{/if}
