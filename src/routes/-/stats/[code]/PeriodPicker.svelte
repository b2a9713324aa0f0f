<!-- @component Links to the periods. Given a token, they are buttons that post it, which needs no JavaScript. -->
<script lang="ts">
  import { PERIODS, type Period } from '$lib/domain/statistics/periods';
  import { pageQuery } from '$lib/ui/links/link-paths';

  let { period, token }: { period: Period; token?: string } = $props();

  const TAB =
    'cursor-pointer rounded-md px-2 py-1.5 text-sm font-medium whitespace-nowrap text-muted transition-colors hover:text-ink aria-[current]:bg-surface aria-[current]:text-ink aria-[current]:shadow-xs sm:px-3 forced-colors:aria-[current]:underline';
</script>

<nav aria-label="Period">
  <form
    method="POST"
    data-sveltekit-noscroll
    data-sveltekit-keepfocus
    data-sveltekit-preload-data="false"
    class="flex flex-wrap rounded-lg bg-sunken p-1"
  >
    {#if token}<input type="hidden" name="token" value={token} />{/if}
    {#each Object.entries(PERIODS) as [key, { name }] (key)}
      {@const current = key === period || undefined}
      {#if token}
        <button formaction={pageQuery({ period: key })} aria-current={current} class={TAB}>{name}</button>
      {:else}
        <a href={pageQuery({ period: key })} aria-current={current} class={TAB}>{name}</a>
      {/if}
    {/each}
  </form>
</nav>
