<script lang="ts">
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { tick } from 'svelte';
  import type { SavedLink } from '$lib/ui/links/saved-link';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import { labelOf, pathAbout, previewHref } from '$lib/ui/links/link-paths';
  import type { Standing } from './clicks';

  let {
    link,
    standing = {},
    onremove,
  }: { link: SavedLink; standing?: Standing; onremove: () => void } = $props();

  const id = $props.id();
  const name = $derived({ code: link.code, ownDomain: link.ownDomain ?? null });
  const host = $derived(link.shortUrl.split('/')[2]);
  const { expiresAt, clicks, trouble } = $derived({ ...link, ...standing });
  const expired = $derived(expiresAt !== null && Date.parse(expiresAt) <= Date.now());

  let confirming = $state(false);
  let removeButton = $state<HTMLElement>();
  let keepButton = $state<HTMLElement>();

  async function confirm(asked: boolean): Promise<void> {
    confirming = asked;
    await tick();
    (asked ? keepButton : removeButton)?.focus();
  }
</script>

{#snippet token(label: string, value: string)}
  <div class="mt-2 flex flex-col gap-2 rounded-xl bg-sunken p-2 sm:flex-row sm:items-center">
    <p class="min-w-0 grow px-2 py-1">
      <span class="block">{label}</span>
      <code class="font-mono text-sm break-all text-ink select-all">{value}</code>
    </p>
    <CopyButton text={value} aria-label="Copy {label.toLowerCase()}" class="btn-small min-w-24" />
  </div>
{/snippet}

<li aria-label={link.ownDomain ? labelOf(name) : link.code} class="p-4 sm:px-6">
  <div class="flex flex-col gap-x-6 gap-y-3 sm:flex-row sm:items-start">
    <div class="min-w-0 grow">
      <h2 class="font-mono font-medium wrap-anywhere">
        <span class="text-muted">{host}/</span><bdi class="text-accent">{link.code}</bdi>
      </h2>
      {#if link.title}<p class="mt-1 text-sm font-medium wrap-anywhere">{link.title}</p>{/if}
      <p class="mt-1 truncate text-sm text-muted" title={link.originalUrl}>{link.originalUrl}</p>
      <p class="mt-2 flex text-sm">
        {#if trouble}
          <span class="font-medium wrap-anywhere text-danger">{trouble}</span>
        {:else}
          <a href={pathAbout(name, '/-/stats/:code')} class="link flex items-center gap-1.5">
            <ChartColumn size={16} />
            {#if clicks}{clicks}<span class="sr-only">: statistics</span>{:else}Statistics{/if}
          </a>
        {/if}
      </p>
    </div>
    <div class="flex shrink-0 flex-wrap gap-2 max-sm:[&>.btn]:px-2">
      <CopyButton text={link.shortUrl} class="btn-small" />
      <a href={pathAbout(name, '/-/manage/:code')} class="btn btn-small">Manage</a>
      <a href={previewHref(name, link.shortUrl)} data-sveltekit-reload class="btn btn-small">Preview</a>
      <button
        bind:this={removeButton}
        onclick={() => confirm(!confirming)}
        aria-label="Remove from this browser"
        aria-expanded={confirming}
        title="Remove from this browser"
        class="btn btn-small px-2 text-muted"
      >
        <Trash size={16} />
      </button>
    </div>
  </div>

  {#if confirming}
    <div role="group" aria-labelledby="remove-{id}" class="mt-3 rounded-xl bg-danger-pale p-4 text-sm">
      <p id="remove-{id}">
        The link is not deleted, but this browser forgets its token. Without another copy, you can never
        manage it again.
      </p>
      <div class="mt-3 flex gap-2">
        <button onclick={onremove} class="btn btn-small btn-danger">Remove</button>
        <button bind:this={keepButton} onclick={() => confirm(false)} class="btn btn-small">Keep</button>
      </div>
    </div>
  {/if}

  <p class="mt-3 text-xs text-muted sm:mt-2">
    Created <LocalTime time={link.createdAt} />
    {#if expiresAt}
      · <span class={{ 'text-danger': expired }}>
        {expired ? 'Expired' : 'Expires'}
        <LocalTime time={expiresAt} />
      </span>
    {/if}
  </p>
  <details class="group/tokens mt-1 text-xs text-muted">
    <summary
      class="flex w-fit cursor-pointer list-none items-center gap-1 rounded-sm py-1 font-medium select-none hover:text-ink [&::-webkit-details-marker]:hidden"
    >
      <ChevronRight size={14} class="transition-transform group-open/tokens:rotate-90" />
      {link.statsToken ? 'Tokens' : 'Token'}
    </summary>
    {@render token('Manage token', link.manageToken)}
    {#if link.statsToken}{@render token('Statistics token', link.statsToken)}{/if}
  </details>
</li>
