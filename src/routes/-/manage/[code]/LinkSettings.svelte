<!-- @component What the edit form holds, for someone who may only look. -->
<script lang="ts">
  import { page } from '$app/state';
  import type { OwnerView } from '$lib/domain/links/responses';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import RuleFlow from '$lib/ui/rules/RuleFlow.svelte';

  let { link }: { link: OwnerView } = $props();

  const options = $derived(
    [
      `Redirects with ${link.redirectStatus}`,
      link.forcePreview && 'shows its preview first',
      link.forwardQuery && 'forwards the query',
      link.forwardPath && 'forwards the path',
      link.listed && !page.data.hidden.includes('trending') && 'may be listed as trending',
      link.privateStats || page.data.allStatsPrivate ? 'has private statistics' : 'has public statistics',
    ].filter(Boolean),
  );
  const facts = $derived({
    Destination: link.originalUrl,
    'After its end': link.expiredUrl,
    Title: link.title,
    Tags: link.tags.join(', '),
    Options: options.join(', '),
  });
</script>

<section aria-label="Settings" class="card">
  <dl class="grid grid-cols-1 gap-4 p-4 text-sm wrap-anywhere [&_dt]:text-xs [&_dt]:text-muted">
    {#each Object.entries(facts).filter(([, value]) => value) as [name, value] (name)}
      <div>
        <dt>{name}</dt>
        <dd><bdi>{value}</bdi></dd>
      </div>
    {/each}
    {#if link.startsAt}<div>
        <dt>Start</dt>
        <dd><LocalTime time={link.startsAt} /></dd>
      </div>{/if}
  </dl>
  {#if link.rules.length > 0}
    <div class="border-t p-4">
      <h2 class="mb-3 text-sm font-medium">Rules</h2>
      <RuleFlow url={link.originalUrl} rules={link.rules} />
    </div>
  {/if}
  <p class="border-t p-4 text-sm text-muted">As a viewer, you can look at this link but not change it.</p>
</section>
