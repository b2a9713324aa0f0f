<!-- @component Countries shaded by their clicks. The list beside it says the same in words. -->
<script lang="ts">
  import { formatAmount } from '$lib/domain/limits';
  import { MAP_SIZE } from '$lib/domain/statistics/map';
  import { sitePath } from '$lib/ui/site-path';
  import type { Row } from '$lib/ui/statistics/rows';

  let { countries }: { countries: Row[] } = $props();

  const map = $derived(sitePath('/-/world.svg'));
  const known = $derived(countries.filter(({ note }) => note));
  const most = $derived(Math.max(...known.map(({ clicks }) => clicks)));
</script>

<svg
  aria-hidden="true"
  viewBox="0 0 {MAP_SIZE.width} {MAP_SIZE.height}"
  class="m-auto w-full stroke-surface p-4 sm:p-6"
>
  <use href="{map}#world" class="fill-line" />
  {#each known as { name, note, clicks } (note)}
    <use href="{map}#{note}" fill-opacity={0.25 + 0.75 * Math.sqrt(clicks / most)} class="fill-accent-solid">
      <title>{name}: {formatAmount(clicks, 'click')}</title>
    </use>
  {/each}
</svg>
