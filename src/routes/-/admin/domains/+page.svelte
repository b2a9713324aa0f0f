<script lang="ts">
  import { enhance } from '$app/forms';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import ActionOutcome from '$lib/ui/forms/ActionOutcome.svelte';
  import type { PageProps } from './$types';
  import BrandForm from './BrandForm.svelte';
  import DomainForm from './DomainForm.svelte';
  import SetUp from './SetUp.svelte';

  let { data, form }: PageProps = $props();

  const listPath = $derived(sitePath('/-/admin/domains'));
  const field = $derived(form?.failure?.field ?? '');
  const isOfBrand = $derived(form?.typed?.brand_name !== undefined);
  const isAtControl = $derived(
    data.opened ? /_url$|^workspace$|^logo$|^brand\b|^(name|content)\./.test(field) : field === 'origin',
  );
</script>

<PageTitle title={data.opened?.host ?? 'Domains'} />

<div class="flex flex-wrap items-center justify-between gap-3">
  <h1 class="min-w-0 text-xl font-semibold wrap-anywhere">{data.opened?.host ?? 'Domains'}</h1>
  {#if data.opened}<a href={listPath} class="btn btn-small">All domains</a>{/if}
</div>
<p class="mt-2 mb-6 text-muted">
  {#if data.opened}
    {data.opened.main ? 'The main domain' : 'A domain of its own'}, with {formatAmount(
      data.opened.links,
      'link',
    )}.
  {:else}
    Each domain has its own links, brand, root, 404 and .well-known files. It is served at once, with no
    restart.
  {/if}
</p>
<ActionOutcome done={form?.done} error={isAtControl ? undefined : form?.failure?.message} />

{#if data.opened}
  {@const { host, main, links } = data.opened}
  <div class="grid grid-cols-1 gap-6">
    {#if !main}<SetUp origin={data.opened.origin} mainHostname={data.mainHostname} />{/if}
    {#key data.opened}<DomainForm
        domain={data.opened}
        workspaceNames={data.workspaceNames}
        isMainOpen={data.isMainOpen}
        typed={isOfBrand ? undefined : form?.typed}
        failure={form?.failure}
      />{/key}
    {#key host}<BrandForm
        domain={data.opened}
        defaultName={data.defaultName}
        typed={isOfBrand ? form?.typed : undefined}
        failure={form?.failure}
      />{/key}
    {#if !main}
      <!-- Not enhanced: its answer is the list. -->
      <form
        method="POST"
        action="?/remove"
        class="card flex flex-wrap items-center justify-between gap-3 p-4 text-sm"
      >
        <FormKey />
        <input type="hidden" name="removed" value={host} />
        {#if links > 0}
          <p>A domain can be removed once it has no links.</p>
        {:else}
          <p>Removing the domain discards its settings, brand and files.</p>
          <button class="btn btn-danger">Remove domain</button>
        {/if}
      </form>
    {/if}
  </div>
{:else}
  <form
    method="POST"
    action="?/add"
    use:enhance
    class="card grid items-start gap-4 p-4 sm:grid-cols-[1fr_auto]"
  >
    <FormKey />
    <TextField
      label="New domain"
      hint="Its links start with https://, unless you write http:// here."
      error={field === 'origin' ? form?.failure?.message : undefined}
      name="origin"
      value={form?.typed?.origin ?? ''}
      required
      placeholder="go.example.com"
      class="font-mono"
    />
    <button class="btn btn-primary sm:mt-7">Add domain</button>
  </form>

  <section aria-labelledby="served" class="card mt-6">
    <div class="flex flex-wrap items-center justify-between gap-3 p-4">
      <h2 id="served" class="font-medium">
        Served here <span class="ml-1 text-muted">{formatCount(data.matches)}</span>
      </h2>
      <form role="search" action={listPath} class="flex gap-2 max-sm:w-full">
        <input
          type="search"
          name="search"
          value={data.search}
          aria-label="Search the domains"
          placeholder="Part of a domain"
          class="input"
        />
        <button class="btn">Search</button>
      </form>
    </div>
    <ul>
      {#each data.rows as { host, main, open, links } (host)}
        <li class="flex flex-wrap items-center gap-x-3 gap-y-1 border-t p-4 text-sm">
          <a
            href="{listPath}?host={encodeURIComponent(host)}"
            class="link min-w-0 font-mono text-base wrap-anywhere"
          >
            {host}
          </a>
          {#if main}<span class="badge">Main</span>{/if}
          <span class="badge">{open ? 'Open' : 'Closed'}</span>
          <span class="ml-auto text-muted">{formatAmount(links, 'link')}</span>
        </li>
      {:else}
        <li class="border-t p-4 text-sm text-muted">No domain matches. Try a shorter part of it.</li>
      {/each}
    </ul>
    {#if data.matches > data.rows.length}
      <p class="border-t p-4 text-sm text-muted">
        These are the first {data.rows.length}. Search to find the others.
      </p>
    {/if}
  </section>
{/if}
