<script lang="ts">
  import ShieldBan from '@lucide/svelte/icons/shield-ban';
  import { enhance } from '$app/forms';
  import { formatCount, LIMITS } from '$lib/domain/limits';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Field from '$lib/ui/forms/Field.svelte';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import ActionOutcome from '$lib/ui/forms/ActionOutcome.svelte';
  import type { PageProps } from './$types';

  let { data, form }: PageProps = $props();

  const faultyField = $derived(form?.typed?.domain === undefined ? undefined : form.failure?.field);
  const errorOf = (field: string | undefined): string | undefined =>
    faultyField === field ? form?.failure?.message : undefined;
</script>

<PageTitle title="Blocks" />

<h1 class="text-xl font-semibold">Blocks</h1>
<p class="mt-2 mb-6 text-muted">
  A block refuses new links to a domain and its subdomains, and stops the existing ones until you lift it.
</p>
<ActionOutcome done={form?.done} error={errorOf(undefined)} />

<form
  method="POST"
  action="?/block"
  use:enhance
  class="card grid items-start gap-4 p-4 sm:grid-cols-[1fr_1fr_auto]"
>
  <Field label="Domain or IP address" error={errorOf('domain')}>
    {#snippet children(control)}
      <input
        {...control}
        name="domain"
        value={form?.typed?.domain ?? ''}
        required
        placeholder="phishing.example"
        autocapitalize="none"
        spellcheck="false"
        class="input font-mono"
      />
    {/snippet}
  </Field>
  <Field label="Note (optional)" error={errorOf('note')}>
    {#snippet children(control)}
      <input
        {...control}
        name="note"
        value={form?.typed?.note ?? ''}
        maxlength={LIMITS.blockNoteLength}
        class="input"
      />
    {/snippet}
  </Field>
  <button class="btn btn-primary sm:mt-7">Block</button>
</form>

<section aria-labelledby="blocked" class="card mt-6">
  <div class="flex flex-wrap items-center justify-between gap-3 p-4">
    <h2 id="blocked" class="font-medium">
      Blocked domains <span class="ml-1 text-muted">{formatCount(data.matches)}</span>
    </h2>
    {#if data.matches > 0 || data.search}
      <form role="search" action={sitePath('/-/admin/blocks')} class="flex gap-2 max-sm:w-full">
        <input
          type="search"
          name="search"
          value={data.search}
          aria-label="Search the blocks"
          placeholder="Part of a domain"
          class="input"
        />
        <button class="btn">Search</button>
      </form>
    {/if}
  </div>
  <ul>
    {#each data.blocks as { domain, spelled, note, createdAt } (domain)}
      <li class="flex items-center justify-between gap-4 border-t p-4">
        <div class="min-w-0 text-sm wrap-anywhere">
          <p class="font-mono font-medium">
            {domain}
            {#if spelled !== domain}<bdi class="font-normal text-muted">({spelled})</bdi>{/if}
          </p>
          {#if note}<p class="mt-1">{note}</p>{/if}
          <p class="mt-1 text-xs text-muted"><LocalTime time={createdAt} /></p>
        </div>
        <form method="POST" action="?/lift" use:enhance>
          <FormKey />
          <input type="hidden" name="lifted" value={domain} />
          <button aria-label="Lift the block of {domain}" class="btn btn-small">Lift</button>
        </form>
      </li>
    {:else}
      <li class="border-t">
        {#if data.search}
          <EmptyState icon={ShieldBan} title="No block matches" text="Try a shorter part of the domain." />
        {:else}
          <EmptyState
            icon={ShieldBan}
            title="No domain is blocked"
            text="Block one above, or from a report."
          />
        {/if}
      </li>
    {/each}
  </ul>
  {#if data.matches > data.blocks.length}
    <p class="border-t p-4 text-sm text-muted">
      These are the newest {data.blocks.length}. Search to find the others.
    </p>
  {/if}
</section>
