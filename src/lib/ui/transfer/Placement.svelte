<!-- @component Where a file's links go. It shows only the choices that this server and this file leave. -->
<script lang="ts">
  import { formatAmount } from '$lib/domain/limits';
  import type { ImportSummary } from '$lib/domain/transfer/import';
  import { NEW_DOMAINS, type Placement } from './send-file';

  const HOSTS_SHOWN = 5;

  interface Props {
    placement: Placement;
    oldHosts: ImportSummary['domains'];
    hosts: string[];
    workspaces: { id: string; name: string }[];
    addsDomains: boolean;
    onChange(): void;
  }
  let { placement = $bindable(), oldHosts, hosts, workspaces, addsDomains, onChange }: Props = $props();

  const hasUnknown = $derived(addsDomains && oldHosts.some(({ known }) => !known));
  const choosesDomain = $derived(hasUnknown || hosts.length > 1 || placement.domain !== '');
</script>

{#if choosesDomain || workspaces.length > 0}
  <div class="card mt-6 grid gap-4 p-4 sm:grid-cols-2 sm:p-6" onchange={onChange}>
    {#if choosesDomain}
      <div class="min-w-0">
        <label for="domain" class="label">Domain</label>
        <select id="domain" bind:value={placement.domain} class="input mt-1" aria-describedby="old-hosts">
          <option value="">As before if it is here, else the main one</option>
          {#if hasUnknown || placement.domain === NEW_DOMAINS}
            <option value={NEW_DOMAINS}>Add the old hosts as domains</option>
          {/if}
          {#each hosts as host (host)}<option value={host}>All on {host}</option>{/each}
        </select>
        <ul id="old-hosts" class="mt-2 space-y-1 text-xs wrap-anywhere text-muted empty:hidden">
          {#each oldHosts.slice(0, HOSTS_SHOWN) as { host, links, known } (host)}
            <li>{formatAmount(links, 'link')} from {host}{known ? '' : ', which is not a domain here'}</li>
          {/each}
          {#if oldHosts.length > HOSTS_SHOWN}
            <li>and {formatAmount(oldHosts.length - HOSTS_SHOWN, 'more host')}</li>
          {/if}
        </ul>
      </div>
    {/if}
    {#if workspaces.length > 0}
      <div class="min-w-0">
        <label for="workspace" class="label">Workspace</label>
        <select id="workspace" bind:value={placement.workspace} class="input mt-1">
          <option value="">None</option>
          {#each workspaces as { id, name } (id)}<option value={id}>{name}</option>{/each}
        </select>
      </div>
    {/if}
  </div>
{/if}
