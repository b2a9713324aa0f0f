<!-- @component A bar for each day, to the scale of the link's own best. A day without clicks is a grey stub. -->
<script lang="ts">
  let { days }: { days: number[] } = $props();

  const [HEIGHT, STUB, STEP] = [20, 2, 4];

  const most = $derived(Math.max(...days));
  const bars = (isWanted: (clicks: number) => boolean): string =>
    days
      .map((clicks, day) => {
        const height = clicks && ((HEIGHT - STUB) * clicks) / most;
        return isWanted(clicks) ? `M${day * STEP + 1.5} ${HEIGHT}v-${Math.round(STUB + height)}` : '';
      })
      .join('');
</script>

<svg aria-hidden="true" width={days.length * STEP} height={HEIGHT} stroke-width="3" class="shrink-0">
  <path d={bars((clicks) => clicks === 0)} class="stroke-edge" />
  <path d={bars((clicks) => clicks > 0)} class="stroke-accent" />
</svg>
