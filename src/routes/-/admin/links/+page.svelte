<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import { navigating } from '$app/state';
  import { countLinks, formatCount, LIMITS } from '$lib/domain/limits';
  import ErrorText from '$lib/ui/ErrorText.svelte';
  import Field from '$lib/ui/Field.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import ActionOutcome from '../ActionOutcome.svelte';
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
    if (!isFiltered) return countLinks(total);
    return `${formatCount(total)} ${total === 1 ? 'match' : 'matches'}${totalIsExact ? '' : ' so far'}`;
  });
</script>

<PageTitle title="Links" />

<h1 class="text-xl font-semibold">Links</h1>
<p aria-live="polite" class="mt-1 mb-6 min-h-5 text-sm text-muted">{loading ? 'Searching…' : summary}</p>

<form
  role="search"
  action="/-/admin/links"
  data-sveltekit-keepfocus
  class="mb-6 grid grid-cols-2 items-end gap-3 sm:grid-cols-[1fr_8rem_9rem_auto]"
>
  <div class="max-sm:col-span-2">
    <Field label="Search">
      {#snippet children(control)}
        <input
          {...control}
          type="search"
          name="search"
          value={query.search ?? ''}
          placeholder="Code, destination or title"
          class="input"
        />
      {/snippet}
    </Field>
  </div>
  <Field label="Tag">
    {#snippet children(control)}
      <input {...control} name="tag" value={query.tag ?? ''} maxlength={LIMITS.tagLength} class="input" />
    {/snippet}
  </Field>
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
  <div aria-busy={loading} class={['card transition-opacity', loading && 'opacity-50 delay-200']}>
    {#if links.length > 0}
      <ul aria-label="Links" class="divide-y">
        {#each links as link (link.code)}<LinkRow {link} view={query} />{/each}
      </ul>
    {:else}
      <p class="p-12 text-center text-muted">
        {#if nextCursor}
          Nothing in this part of the links. There are more to look through.
        {:else if total > 0}
          There are no more links.
        {:else if isFiltered}
          No link matches. <a href={hrefOf({ sort: query.sort })} class="link underline">Show all links</a>
        {:else}
          No links yet. <a href="/" class="link underline">Make one</a>, or
          <a href="/-/admin/import" class="link underline">import yours</a>.
        {/if}
      </p>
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
  <div class="card grid justify-items-center gap-4 p-12">
    <ErrorText message={list.message} />
    <a href={hrefOf({})} class="btn">Show all links</a>
  </div>
{/if}
