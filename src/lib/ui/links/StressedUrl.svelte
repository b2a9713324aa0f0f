<!-- @component A URL as text, with its real host stressed and never cut. A long path expands without JavaScript. -->
<script lang="ts">
  import { splitDestination } from '$lib/domain/urls/destinations/destination-parts';
  import { t } from '$lib/ui/languages/t';

  let { url, collapseOverLength = 80 }: { url: string; collapseOverLength?: number } = $props();

  // What an owner is still typing may be no URL yet.
  const { scheme, host, rest } = $derived(
    URL.canParse(url) && /^https?:\/\/[^@/]+(\/|$)/i.test(url)
      ? splitDestination(url, () => '')
      : { scheme: '', host: '', rest: url },
  );
</script>

{#snippet address(path: string)}
  {scheme}<strong class="inline-block max-w-full font-semibold text-ink">{host}</strong>{path}
{/snippet}

{#if rest.length > collapseOverLength}
  <details class="group/url min-w-0 text-muted">
    <summary class="cursor-pointer list-none rounded-sm [&::-webkit-details-marker]:hidden">
      <span class="font-mono break-all">{@render address(`${rest.slice(0, collapseOverLength / 2)}…`)}</span>
      <span class="link text-xs whitespace-nowrap">
        <span class="group-open/url:hidden">{t('Show all')}</span>
        <span class="hidden group-open/url:inline">{t('Show less')}</span>
      </span>
    </summary>
    <p class="mt-2 border-t pt-2 font-mono text-xs break-all">{@render address(rest)}</p>
  </details>
{:else}
  <p class="min-w-0 font-mono break-all text-muted rtl:text-right">{@render address(rest)}</p>
{/if}
