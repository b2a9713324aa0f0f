<!-- @component One link at a glance. Its destination is text, so that no slip opens it. -->
<script lang="ts">
  import CornerDownRight from '@lucide/svelte/icons/corner-down-right';
  import type { Snippet } from 'svelte';
  import { formatAmount } from '$lib/domain/limits';
  import { spelled, spelledHost } from '$lib/ui/links/spelled';
  import CopyButton from '../CopyButton.svelte';
  import { labelOf, pathAbout, previewHref } from '../links/link-paths';
  import LocalTime from '../LocalTime.svelte';
  import type { Row } from './row';
  import Sparkline from './Sparkline.svelte';

  interface Props {
    row: Row;
    tagHref?: (tag: string) => string;
    before?: Snippet;
    /** Gets the id of the short link, by which a control says which row it is about. */
    actions: Snippet<[string]>;
    below?: Snippet;
  }

  let { row, tagHref, before, actions, below }: Props = $props();

  const TAGS_SHOWN = 3;
  const id = $props.id();

  const { name, shortUrl, tags, clicks, recent } = $derived(row);
</script>

<li aria-label={name.ownDomain ? labelOf(name) : name.code} class="text-sm">
  <div
    class="flex flex-wrap items-center gap-x-3 gap-y-1 px-3 py-2.5 transition-colors has-checked:bg-accent-pale sm:px-4 md:flex-nowrap"
  >
    {@render before?.()}
    <div class="min-w-0 grow basis-0">
      <p class="flex h-8 items-center gap-1">
        <a
          {id}
          href={previewHref(name, shortUrl)}
          rel="external"
          title={shortUrl}
          class="link flex min-w-0 py-1 font-mono"
        >
          <span class="min-w-4 truncate font-normal text-muted">{spelledHost(shortUrl)}</span>
          <span class="shrink-0 truncate max-w-[calc(100%-1rem)]">/<bdi>{name.code}</bdi></span>
        </a>
        <CopyButton
          text={spelled(shortUrl)}
          label=""
          aria-label="Copy"
          title="Copy"
          aria-describedby={id}
          class="btn-icon"
        />
        {#if row.title}<bdi class="ml-1 flex-1 truncate font-medium max-md:hidden">{row.title}</bdi>{/if}
      </p>
      {#if row.title}<p class="truncate font-medium md:hidden"><bdi>{row.title}</bdi></p>{/if}
      <p class="flex items-center gap-1.5 text-muted">
        <CornerDownRight size={14} />
        <span class="truncate" title={row.originalUrl}>{row.originalUrl.replace(/^https:\/\//, '')}</span>
        <span class="shrink-0 text-xs max-lg:hidden">
          · <LocalTime time={row.createdAt} dateOnly />
          {#if row.expiresAt}· until <LocalTime time={row.expiresAt} dateOnly />{/if}
        </span>
      </p>
    </div>
    <div
      class="flex min-w-0 items-center justify-between gap-3 max-md:order-last max-md:w-full md:max-w-1/2 md:shrink-0"
    >
      <p class="flex min-w-0 items-center gap-1">
        {#if row.badge}<span class="badge shrink-0 font-semibold text-ink first-letter:uppercase">
            {row.badge}
          </span>{/if}
        {#each tags.slice(0, TAGS_SHOWN) as tag, index (index)}
          <a
            href={tagHref?.(tag)}
            title={tag}
            class="badge max-w-28 min-w-8 truncate border bg-surface hover:border-accent"
          >
            {tag}
          </a>
        {/each}
        {#if tags.length > TAGS_SHOWN}
          <span title={tags.slice(TAGS_SHOWN).join(', ')} class="text-xs text-muted">
            +{tags.length - TAGS_SHOWN}
          </span>
        {/if}
      </p>
      {#if row.trouble}
        <p class="font-medium wrap-anywhere text-danger">{row.trouble}</p>
      {:else}
        <a
          href={pathAbout(name, '/-/stats/:code')}
          aria-describedby={id}
          title="Statistics"
          class="flex h-8 shrink-0 items-center gap-2 rounded-lg px-1 hover:text-accent"
        >
          {#if recent}<Sparkline days={recent} />{/if}
          <span class={['min-w-20 text-right', clicks ? 'font-medium' : 'text-muted']}>
            {clicks === undefined ? 'Statistics' : formatAmount(clicks, 'click')}
          </span>
        </a>
      {/if}
    </div>
    <div class="flex shrink-0 max-md:self-start">{@render actions(id)}</div>
  </div>
  {@render below?.()}
</li>
