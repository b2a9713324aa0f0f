<!-- @component A ranked list. It scrolls within a fixed height, so new rows move nothing else. -->
<script lang="ts">
  import type { Row } from '$lib/ui/statistics/rows';
  import type { Snippet } from 'svelte';
  import { formatCount } from '$lib/domain/limits';

  interface Props {
    title: string;
    column: string;
    rows: Row[];
    /** What the shares are of, if that is more than the rows have. */
    total?: number;
    /** Without a card of its own. */
    bare?: boolean;
    /** Shown while there are no rows. */
    children?: Snippet;
  }

  let { title, column, rows, total: given, bare = false, children }: Props = $props();

  const id = $props.id();
  const total = $derived(given ?? rows.reduce((sum, { clicks }) => sum + clicks, 0));
  const most = $derived(Math.max(1, ...rows.map(({ clicks }) => clicks)));

  function share(clicks: number): string {
    return clicks < total / 100 ? '<1%' : `${Math.round((100 * clicks) / total)}%`;
  }
</script>

<section class={['flex h-72 min-w-0 flex-col pb-3 sm:h-80', !bare && 'card']}>
  <h2 {id} class="px-4 pt-4 pb-2 font-medium sm:px-6">{title}</h2>
  {#if rows.length === 0}
    <p class="m-auto px-6 pb-8 text-center text-sm text-muted">{@render children?.()}</p>
  {:else}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div
      role="group"
      aria-labelledby={id}
      tabindex="0"
      class="overflow-y-auto px-4 -outline-offset-2 sm:px-6"
    >
      <table aria-labelledby={id} class="w-full table-fixed text-sm">
        <thead class="sticky top-0 z-10 bg-surface text-xs text-muted [&_th]:py-2 [&_th]:font-medium">
          <tr>
            <th scope="col" class="truncate text-left">{column}</th>
            <th scope="col" class="w-20 text-right">Clicks</th>
            <th scope="col" class="w-14 text-right">Share</th>
          </tr>
        </thead>
        <tbody>
          {#each rows as { name, note, href, clicks }, index (index)}
            <tr>
              <th scope="row" class="relative text-left font-normal">
                <span
                  style:width="{(100 * clicks) / most}%"
                  class="absolute inset-y-0.5 left-0 min-w-1 rounded-md bg-accent-pale transition-[width] duration-300"
                ></span>
                <!-- Never cut short: two addresses may differ only at their ends. -->
                <span class="relative block p-2 normal-nums wrap-anywhere">
                  {#if href}<a {href} class="underline-offset-4 hover:underline">
                      <bdi>{name}</bdi>
                    </a>{:else}<bdi>{name}</bdi>{/if}
                  {#if note}<bdi class="ml-1 text-xs text-muted">{note}</bdi>{/if}
                </span>
              </th>
              <td class="text-right font-medium">{formatCount(clicks)}</td>
              <td class="text-right text-muted">{share(clicks)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  {/if}
</section>
