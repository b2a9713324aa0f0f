<!-- @component An ISO time as the visitor's clock shows it, with the zone named, or only its date. -->
<script lang="ts">
  import { page } from '$app/state';
  import { visitorZone } from './visitor-zone.svelte';

  let { time, dateOnly = false }: { time: string; dateOnly?: boolean } = $props();

  const zone = visitorZone();
  const format = $derived(
    new Intl.DateTimeFormat(page.data.wording.locale, {
      day: 'numeric',
      month: 'short',
      year: 'numeric',
      timeZone: zone.name,
      ...(!dateOnly && { hour: '2-digit', minute: '2-digit', timeZoneName: 'short' }),
    }),
  );
</script>

<time datetime={time}>{format.format(Date.parse(time))}</time>
