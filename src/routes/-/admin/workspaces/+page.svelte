<script lang="ts">
  import Users from '@lucide/svelte/icons/users';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Confirm from '$lib/ui/forms/Confirm.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import Pager from '$lib/ui/Pager.svelte';
  import { lastGiven } from '$lib/ui/forms/last-given.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import IssuedKey from '$lib/ui/workspaces/IssuedKey.svelte';
  import WorkspaceForm from '$lib/ui/workspaces/WorkspaceForm.svelte';
  import ActionOutcome from '$lib/ui/forms/ActionOutcome.svelte';
  import type { PageProps } from './$types';

  let { data, form }: PageProps = $props();

  const issued = lastGiven(() => form?.issued);

  const query = $derived({ search: data.search, skip: String(data.part.skip) });
</script>

<PageTitle title="Workspaces" />

<h1 class="text-xl font-semibold">Workspaces</h1>
<p class="mt-2 mb-6 text-muted">
  A trusted workspace can have members, and its keys have higher rate limits. Give a new owner’s key only to
  someone who you know owns it. To keep a key from YOURLS, Shlink or Kutt, open the workspace that is to have
  it.
</p>
<ActionOutcome done={form?.done} error={form?.failure?.message} />
{#if issued.value}{#key issued.value.key}<IssuedKey issued={issued.value} />{/key}{/if}

<section aria-labelledby="all" class="card">
  <div class="flex flex-wrap items-center justify-between gap-3 p-4">
    <h2 id="all" class="font-medium">
      Newest first <span class="ml-1 text-muted">{formatCount(data.part.total)}</span>
    </h2>
    <form role="search" action={sitePath('/-/admin/workspaces')} class="flex gap-2 max-sm:w-full">
      <input
        type="search"
        name="search"
        value={data.search}
        aria-label="Search the workspaces"
        placeholder="Name or id"
        class="input"
      />
      <button class="btn">Search</button>
    </form>
  </div>
  <ul aria-label="Workspaces">
    {#each data.rows as { id, name, trusted, links, createdAt } (id)}
      <li class="flex flex-wrap items-center gap-2 border-t p-4 text-sm">
        <div class="min-w-0 grow basis-72">
          <p class="flex flex-wrap items-center gap-2">
            <a href={sitePath(`/-/workspace?workspace=${id}`)} class="link min-w-0 text-base wrap-anywhere">
              <bdi>{name}</bdi>
            </a>
            {#if trusted}<span class="badge bg-good-pale text-good">Trusted</span>{/if}
          </p>
          <p class="mt-1 text-xs text-muted">
            <span class="font-mono select-all">{id}</span> · {formatAmount(links, 'link')} · <LocalTime
              time={createdAt}
            />
          </p>
        </div>
        <WorkspaceForm {id} {query} action="trust" values={{ trusted: String(!trusted) }} class="contents">
          {@const label = trusted ? 'Stop trusting' : 'Trust'}<button
            id="trust-{id}"
            aria-label="{label}: {name}"
            class="btn btn-small"
          >
            {label}
          </button>
        </WorkspaceForm>
        <WorkspaceForm
          {id}
          {query}
          action="createKey"
          values={{ key_name: 'Issued by the admin', role: 'owner' }}
          class="contents"
        >
          <button aria-label="New owner’s key: {name}" class="btn btn-small">New owner’s key</button>
        </WorkspaceForm>
        {#if links === 0}
          <WorkspaceForm {id} {query} action="delete" class="contents">
            <Confirm
              label="Delete"
              subject={name}
              question="Delete “{name}”, with its keys and its activity? This cannot be undone."
            />
          </WorkspaceForm>
        {/if}
      </li>
    {:else}
      <li class="border-t">
        {#if data.search}
          <EmptyState
            icon={Users}
            title="No workspace matches"
            text="Try a shorter part of its name. A key holds the id, after shk_."
          />
        {:else}
          <EmptyState
            icon={Users}
            title="No workspaces yet"
            text="A workspace is a set of links that keys open."
          />
        {/if}
      </li>
    {/each}
  </ul>
</section>
<Pager {...data.part} />
<p class="mt-6 text-sm text-muted">
  <a href={sitePath('/-/sign-in')} class="link underline">Create a workspace</a>, and it is trusted from the
  start. One that has links can be deleted once they are gone.
</p>
