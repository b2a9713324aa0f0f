<!-- @component An ISO time as the visitor's clock shows it, with the zone named. -->
<script lang="ts">
  import { visitorZone } from './visitor-zone.svelte';

  let { time }: { time: string } = $props();

  const zone = visitorZone();
  const format = $derived(
    new Intl.DateTimeFormat('en-GB', {
      day: 'numeric',
      month: 'short',
      year: 'numeric',
      hour: '2-digit',
      minute: '2-digit',
      timeZone: zone.name,
      timeZoneName: 'short',
    }),
  );
</script>

<time datetime={time}>{format.format(Date.parse(time))}</time>
