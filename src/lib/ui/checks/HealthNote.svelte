<!-- @component What the last check found for a link, and when. Addresses are text, so that no slip opens them. -->
<script lang="ts">
  import { HEALTH_NAMES, healthInWords } from '$lib/domain/links/health-words';
  import type { OwnerView } from '$lib/domain/links/responses';
  import LocalTime from '../LocalTime.svelte';

  let { link, class: classes }: { link: OwnerView; class?: string } = $props();

  const { health } = $derived(link);
</script>

{#if health}
  <p class={['min-w-0 text-sm wrap-anywhere', classes]}>
    <span
      class={[
        'badge mr-1 font-semibold',
        health.state === 'broken' && 'bg-danger-pale text-danger',
        health.state === 'moved' && 'bg-accent-pale text-accent',
      ]}
    >
      {HEALTH_NAMES[health.state]}
    </span>
    {healthInWords(health, link.originalUrl)}
    <span class="text-xs whitespace-nowrap text-muted">
      Checked <LocalTime time={health.checkedAt} dateOnly />
    </span>
  </p>
{/if}
