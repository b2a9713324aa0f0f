<!-- @component The chips beside the search. Each is a list, and one that is set can be cleared. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { formatCount } from '$lib/domain/limits';
  import { HEALTH_NAMES } from '$lib/domain/links/health-words';
  import { LINK_STATES } from '$lib/domain/links/states';
  import type { ListPage } from '$lib/domain/links/list-page';
  import type { Browsing } from './browsing.svelte';

  let { list, browse }: { list: ListPage; browse: Browsing } = $props();

  type Choice = [value: string, text: string];

  const sentence = (state: string): string =>
    state.replace('_', ' ').replace(/^./, (first) => first.toUpperCase());
  const STATES = LINK_STATES.map((state): Choice => [state, sentence(state)]);

  const tags = $derived(list.tags.map(({ tag, links }): Choice => [tag, `${tag} (${formatCount(links)})`]));
  const domains = $derived(list.domains.length > 1 ? list.domains.map((host): Choice => [host, host]) : []);
  /** Offered where a check can be made, or has been. */
  const healths = $derived(
    list.may.check ||
      list.broken > 0 ||
      list.view.health ||
      (list.found?.ok && list.found.value.links.some(({ health }) => health))
      ? Object.entries(HEALTH_NAMES)
      : [],
  );
</script>

{#snippet chip(
  name: 'tag' | 'domain' | 'state' | 'health' | 'sort',
  label: string,
  unset: string,
  choices: Choice[],
)}
  {@const value = list.view[name] ?? ''}
  {@const clears = value !== '' && name !== 'sort'}
  {#if choices.length > 0 || value}
    <span class={['filter-chip', clears && 'border-accent bg-accent-pale text-accent']}>
      {#key value}
        <select
          {name}
          aria-label={label}
          onchange={async ({ currentTarget: { value: chosen, form } }) => {
            await browse.show({ [name]: chosen });
            if (document.activeElement === document.body)
              form?.querySelector<HTMLElement>(`[name=${name}]`)?.focus();
          }}
        >
          <option value="">{unset}</option>
          {#if value && !choices.some(([each]) => each === value)}<option {value} selected>
              {value}
            </option>{/if}
          {#each choices as [each, text] (each)}<option value={each} selected={each === value}>
              {text}
            </option>{/each}
        </select>
      {/key}
      {#if clears}
        <a
          href={browse.href({ [name]: '' })}
          aria-label="Clear the {name}"
          class="btn-icon -ml-1 text-accent"
        >
          <X size={14} />
        </a>
      {/if}
    </span>
  {/if}
{/snippet}

{#if list.view.workspace}<input type="hidden" name="workspace" value={list.view.workspace} />{/if}
{@render chip('tag', 'Filter by tag', 'Any tag', tags)}
{@render chip('domain', 'Filter by domain', 'Any domain', domains)}
{@render chip('state', 'Filter by state', 'Any state', STATES)}
{@render chip('health', 'Filter by health', 'Any health', healths)}
{@render chip('sort', 'Sort by', 'Newest', [
  ['clicks', 'Most clicks'],
  ['title', 'Title'],
  ['last_click', 'Longest unused'],
])}
<button class="btn hidden noscript:inline-flex">Apply</button>
