<!-- @component A ranked list, drawn only if it has rows. A long one scrolls, except on paper. -->
<script lang="ts">
  import type { Row } from '$lib/ui/statistics/rows';
  import { formatCount } from '$lib/domain/limits';

  interface Props {
    title: string;
    column: string;
    rows: Row[];
    /** What the shares are of, if that is more than the rows have. */
    total?: number;
    /** Without a card of its own. */
    bare?: boolean;
    /** It takes a whole line of the page. */
    wide?: boolean;
    /** What the rows leave out. */
    caveat?: string;
  }

  let { title, column, rows, total: given, bare = false, wide = false, caveat }: Props = $props();

  const id = $props.id();
  const total = $derived(given ?? rows.reduce((sum, { clicks }) => sum + clicks, 0));
  const most = $derived(Math.max(1, ...rows.map(({ clicks }) => clicks)));

  function share(clicks: number): string {
    return clicks < total / 100 ? '<1%' : `${Math.round((100 * clicks) / total)}%`;
  }
</script>

{#snippet label({ name, note, href }: Row)}
  {#if href}<a {href} class="underline-offset-4 hover:underline"><bdi>{name}</bdi></a>{:else}<bdi>
      {name}
    </bdi>{/if}
  {#if note}<bdi class="ml-1 text-xs text-muted">{note}</bdi>{/if}
{/snippet}

{#if rows.length > 0}
  <section
    class={[
      'flex max-h-96 min-w-0 grow flex-col pb-3 print:max-h-none',
      wide ? 'basis-full' : 'basis-72 print:break-inside-avoid',
      !bare && 'card',
    ]}
  >
    <h2 {id} class="px-4 pt-4 pb-2 font-medium sm:px-6">{title}</h2>
    {#if caveat}<p class="px-4 text-xs text-muted sm:px-6">{caveat}</p>{/if}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div
      role="group"
      aria-labelledby={id}
      tabindex="0"
      class="overflow-y-auto px-4 -outline-offset-2 sm:px-6 print:overflow-visible"
    >
      <table aria-labelledby={id} class="w-full table-fixed text-sm">
        <thead
          class="sticky top-0 print:static z-10 bg-surface text-xs text-muted [&_th]:py-2 [&_th]:font-medium"
        >
          <tr>
            <th scope="col" class="truncate text-left">{column}</th>
            <th scope="col" class="w-20 text-right">Clicks</th>
            <th scope="col" class="w-14 text-right">Share</th>
          </tr>
        </thead>
        <tbody>
          {#each rows as row, index (index)}
            {@const { detail, parts, clicks } = row}
            <tr class="break-inside-avoid *:align-baseline">
              <th scope="row" class="relative text-left font-normal">
                <span
                  style:width="{(100 * clicks) / most}%"
                  class={[
                    'absolute inset-y-0.5 left-0 min-w-1 rounded-md bg-accent-pale transition-[width] duration-300',
                    parts?.length && 'h-8',
                  ]}
                ></span>
                <!-- Never cut short: two addresses may differ only at their ends. -->
                <div class="relative p-2 normal-nums wrap-anywhere">
                  {#if parts?.length}
                    <details>
                      <summary class="cursor-pointer rounded-sm">{@render label(row)}</summary>
                      <ul class="mt-1 ps-4 text-xs">
                        {#each parts as part, place (place)}
                          <li class="flex justify-between gap-3 py-1">
                            <span>{@render label(part)}</span>
                            <span class="shrink-0">{formatCount(part.clicks)}</span>
                          </li>
                        {/each}
                      </ul>
                    </details>
                  {:else}
                    {@render label(row)}
                  {/if}
                  {#if detail}<span title={detail} class="line-clamp-2 text-xs break-all text-muted">
                      <bdi>{detail}</bdi>
                    </span>{/if}
                </div>
              </th>
              <td class="text-right font-medium">{formatCount(clicks)}</td>
              <td class="text-right text-muted">{share(clicks)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  </section>
{/if}
