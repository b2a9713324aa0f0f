<!-- @component A small visitor's page in a brand, in light and in dark. -->
<script lang="ts">
  import { paletteStyle } from '$lib/domain/domains/palette';

  interface Props {
    name: string;
    color: string;
    logo: string | null;
    labels: string[];
  }

  let { name, color, logo, labels }: Props = $props();
</script>

<div
  role="img"
  aria-label="Preview of the brand, in light and in dark"
  class="grid grid-cols-1 content-start gap-4"
>
  {#each ['scheme-light', 'scheme-dark'] as scheme (scheme)}
    <div style={paletteStyle(color)} class="{scheme} overflow-hidden rounded-xl border bg-page text-ink">
      <div class="flex h-16 items-center gap-2.5 border-b bg-surface px-4">
        {#if logo}<img src={logo} alt="" class="brand-logo" />{/if}
        <bdi class="site-name">{name}</bdi>
      </div>
      <div class="grid justify-items-center gap-3 p-6">
        <p class="font-semibold">Where this link leads</p>
        <span class="btn btn-primary pointer-events-none">Proceed</span>
      </div>
      <div class="flex flex-wrap gap-x-4 gap-y-1 border-t p-4 text-xs font-medium wrap-anywhere text-accent">
        {#each [...labels, 'About and privacy'] as label, index (index)}<bdi>{label}</bdi>{/each}
      </div>
    </div>
  {/each}
</div>
