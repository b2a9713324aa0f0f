<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import { navigating } from '$app/state';
  import { formatAmount, LIMITS } from '$lib/domain/limits';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Field from '$lib/ui/forms/Field.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import ActionOutcome from '../ActionOutcome.svelte';
  import NoLinks from '../NoLinks.svelte';
  import type { PageProps } from './$types';
  import LinkRow from './LinkRow.svelte';
  import { hrefOf } from './view';

  let { data, form }: PageProps = $props();

  const { query, list } = $derived(data);
  const isFiltered = $derived(Boolean(query.search?.trim() || query.tag?.trim()));
  const loading = $derived(navigating.to?.route.id === '/-/admin/links');
  const summary = $derived.by(() => {
    if (!list?.ok) return '';
    const { total, totalIsExact } = list.value;
    if (!isFiltered) return formatAmount(total, 'link');
    return `${formatAmount(total, 'match', 'matches')}${totalIsExact ? '' : ' so far'}`;
  });

  /** The search goes into the address, where the token of a pasted manage link must not. */
  function dropToken({ formData }: FormDataEvent): void {
    formData.set('search', String(formData.get('search')).replace(/(\/-\/(?:manage|stats)\/[^#]*)#.*/, '$1'));
  }
</script>

<PageTitle title="Links" />

<h1 class="text-xl font-semibold">Links</h1>
<p aria-live="polite" class="mt-2 mb-6 min-h-6 text-muted">{loading ? 'Searching…' : summary}</p>

<form
  role="search"
  action={sitePath('/-/admin/links')}
  data-sveltekit-keepfocus
  onformdata={dropToken}
  class="mb-6 grid grid-cols-2 items-end gap-3 sm:grid-cols-[1fr_8rem_9rem_auto]"
>
  <div class="max-sm:col-span-2">
    <TextField
      label="Search"
      type="search"
      name="search"
      value={query.search ?? ''}
      placeholder="Short link, code, destination or title"
    />
  </div>
  <TextField label="Tag" name="tag" value={query.tag ?? ''} maxlength={LIMITS.tagLength} />
  <Field label="Sort by">
    {#snippet children(control)}
      <select {...control} name="sort" value={query.sort === 'clicks' ? 'clicks' : 'newest'} class="input">
        <option value="newest">Newest</option>
        <option value="clicks">Most clicks</option>
      </select>
    {/snippet}
  </Field>
  <button class="btn btn-primary max-sm:col-span-2"><Search size={16} /> Search</button>
</form>

<ActionOutcome done={form?.done} error={form?.failure?.message} />

{#if list?.ok}
  {@const { links, total, nextCursor } = list.value}
  <div aria-busy={loading} class="card transition-colors aria-busy:bg-sunken aria-busy:delay-200">
    {#if links.length > 0}
      <ul aria-label="Links" class="divide-y">
        {#each links as link (link.shortUrl)}<LinkRow {link} view={query} />{/each}
      </ul>
    {:else if nextCursor}
      <EmptyState
        icon={Search}
        title="Nothing in this part of the links"
        text="There are more to look through."
      />
    {:else if total > 0}
      <EmptyState icon={Search} title="There are no more links" text="Go back to the first page." />
    {:else if isFiltered}
      <EmptyState
        icon={Search}
        title="No link matches"
        text="Search looks at codes, destinations and titles."
      >
        <a href={hrefOf({ sort: query.sort })} class="btn">Show all links</a>
      </EmptyState>
    {:else}
      <NoLinks />
    {/if}
  </div>
  {#if query.cursor || nextCursor}
    <nav aria-label="Pages" class="mt-6 flex justify-end gap-2">
      {#if query.cursor}<a href={hrefOf({ ...query, cursor: '' })} class="btn">First page</a>{/if}
      {#if nextCursor}
        <a href={hrefOf({ ...query, cursor: nextCursor })} class="btn">
          {list.value.totalIsExact ? 'Next page' : 'Keep searching'}
        </a>
      {/if}
    </nav>
  {/if}
{:else if list}
  <div class="card">
    <EmptyState icon={Search} title="The list cannot be shown" text={list.message} failed>
      <a href={hrefOf({})} class="btn">Show all links</a>
    </EmptyState>
  </div>
{/if}
