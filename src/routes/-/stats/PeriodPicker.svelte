<!-- @component Links to the presets, and a form for any days. Given a token, both post it, which needs no JavaScript. -->
<script lang="ts">
  import { PERIODS, type Period } from '$lib/domain/statistics/periods';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import { toSearch, type Query } from '$lib/ui/statistics/query';

  interface Props {
    period?: Period;
    from: string;
    to: string;
    /** What the page's address must keep. */
    kept: Query;
    token?: string;
    error?: string;
  }

  let { period, from, to, kept, token, error }: Props = $props();

  const id = $props.id();
  const TAB =
    'cursor-pointer rounded-md px-2 py-1.5 text-sm font-medium whitespace-nowrap text-muted transition-colors hover:text-ink aria-[current]:bg-surface aria-[current]:text-ink aria-[current]:shadow-xs sm:px-3 forced-colors:aria-[current]:underline';
</script>

<nav
  aria-label="Period"
  data-sveltekit-noscroll
  data-sveltekit-keepfocus
  class="flex flex-wrap items-center justify-between gap-3"
>
  <form method="POST" class="flex flex-wrap rounded-lg bg-sunken p-1">
    {#if token}<input type="hidden" name="token" value={token} />{/if}
    {#each Object.entries(PERIODS) as [key, { name }] (key)}
      {@const current = key === period || undefined}
      {#if token}
        <button formaction={toSearch({ ...kept, period: key })} aria-current={current} class={TAB}>
          {name}
        </button>
      {:else}
        <a href={toSearch({ ...kept, period: key })} aria-current={current} class={TAB}>{name}</a>
      {/if}
    {/each}
  </form>
  <form
    method={token ? 'POST' : 'GET'}
    action={token && toSearch(kept)}
    class="flex flex-wrap items-center gap-2"
  >
    {#each new URLSearchParams(toSearch(token ? { token } : kept)) as [name, value] (name)}
      <input type="hidden" {name} {value} />
    {/each}
    {#each [['from', 'From', from], ['to', 'To', to]] as [name, label, value] (name)}
      <input
        type="date"
        {name}
        {value}
        required
        aria-label={label}
        aria-describedby={error && id}
        aria-invalid={error ? true : undefined}
        class="input min-h-8 w-36 px-2 sm:w-34 sm:text-sm"
      />
    {/each}
    <button class="btn btn-small">Show</button>
  </form>
  {#if error}<div class="w-full"><ErrorText {id} message={error} /></div>{/if}
</nav>
