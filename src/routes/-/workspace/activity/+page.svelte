<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import { formatCount, LIMITS } from '$lib/domain/limits';
  import type { Activity } from '$lib/domain/workspaces/workspace';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { labelOf, pathAbout } from '$lib/ui/links/link-paths';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import Pager from '$lib/ui/Pager.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  const WITHDRAWN = 'a withdrawn destination';
  const VERBS: Record<Activity['action'], string> = {
    'link.created': 'created',
    'link.updated': 'edited',
    'link.enabled': 'enabled',
    'link.disabled': 'disabled',
    'link.deleted': 'deleted',
    'link.restored': 'restored',
    'link.purged': 'deleted for good',
    'history.withdrawn': 'withdrew an earlier destination of',
    'trash.emptied': 'emptied the trash',
    'link.adopted': 'brought in',
    'link.moved': 'moved away',
    'link.banned': 'banned',
    'link.unbanned': 'lifted the ban of',
    'links.imported': 'imported',
    'links.changed': 'changed many links',
    'change.undone': 'undid a change',
    'tag.renamed': 'renamed a tag',
    'tag.removed': 'removed a tag',
    'key.created': 'created a key',
    'key.revoked': 'revoked a key',
    'webhook.created': 'added a webhook',
    'webhook.updated': 'changed a webhook',
    'webhook.deleted': 'deleted a webhook',
    'workspace.created': 'created the workspace',
    'workspace.updated': 'changed the workspace',
  };
</script>

<PageTitle title="Activity of {data.name}" />

<div class="mx-auto max-w-3xl">
  <h1 class="text-xl font-semibold">Activity</h1>
  <p class="mt-2 mb-6 text-muted">
    Who changed what: the last {formatCount(LIMITS.activityEntries)} changes. Only members and the admin see this.
  </p>
  <ol aria-label="Activity" class="card divide-y text-sm">
    {#each data.entries as { at, by, action, code, domain, detail, from, to }, index (index)}
      <li class="flex flex-wrap items-baseline justify-between gap-x-4 gap-y-1 px-4 py-3">
        <p class="min-w-0 grow basis-64 wrap-anywhere">
          <bdi class="font-medium">{by}</bdi>
          {VERBS[action]}
          {#if code !== null}
            {@const link = { code, ownDomain: domain }}
            {#if action === 'link.deleted' || action === 'link.purged' || action === 'link.moved'}
              <span class="font-mono">{labelOf(link)}</span>
            {:else}
              <a href={pathAbout(link, '/-/manage/:code')} class="link font-mono underline">
                {labelOf(link)}
              </a>
            {/if}
          {/if}
          {#if detail}<span class="text-muted">· <bdi>{detail}</bdi></span>{/if}
          {#if from || to}
            <span class="mt-1 block text-muted">
              From <bdi class="text-ink">{from ?? WITHDRAWN}</bdi> to
              <bdi class="text-ink">{to ?? WITHDRAWN}</bdi>
            </span>
          {/if}
        </p>
        <p class="text-xs text-muted"><LocalTime time={at} /></p>
      </li>
    {:else}
      <li>
        <EmptyState
          icon={History}
          title="Nothing here"
          text="Each change to a link, a key or the workspace is listed as it happens."
        />
      </li>
    {/each}
  </ol>
  <Pager {...data.part} />
</div>
