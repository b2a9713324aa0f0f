<!-- @component A row that expands, with or without JavaScript. `note` says what is inside. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { untrack, type Snippet } from 'svelte';
  import { t } from '$lib/ui/languages/t';

  interface Props {
    title: string;
    note: string;
    /** How many of its controls are set, which a closed disclosure would hide. */
    setCount?: number;
    startsOpen?: boolean;
    children: Snippet;
  }

  let { title, note, setCount = 0, startsOpen = false, children }: Props = $props();

  // Not `open={false}`, which would shut one that was opened before the scripts arrived.
  const opening = untrack(() => (startsOpen ? { open: true } : {}));
</script>

<!-- The browser cannot point at a half-typed date while it is collapsed. -->
<details {...opening} oninvalidcapture={({ currentTarget }) => (currentTarget.open = true)} class="border-t">
  <summary
    class="flex cursor-pointer list-none items-center gap-2 rounded-2xl px-4 py-3 text-sm text-muted -outline-offset-2 select-none hover:text-ink [&::-webkit-details-marker]:hidden"
  >
    <ChevronRight size={16} class="transition-transform [[open]>summary>&]:rotate-90" />
    <span class="shrink-0 font-medium text-ink">{title}</span>
    {#if setCount > 0}
      <span class="shrink-0 rounded-full bg-accent-pale px-2 py-0.5 text-xs font-medium text-accent">
        {t('{count} set', { count: setCount })}
      </span>
    {/if}
    <span class="ms-auto truncate ps-2">{note}</span>
  </summary>
  {@render children()}
</details>
