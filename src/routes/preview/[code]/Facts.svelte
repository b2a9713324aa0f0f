<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import LockOpen from '@lucide/svelte/icons/lock-open';
  import { formatCount } from '$lib/domain/limits';
  import type { Peek } from '$lib/domain/links/responses';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import { pageLink, pathAbout } from '$lib/ui/links/link-paths';

  let { peek }: { peek: Peek } = $props();

  const LockIcon = $derived(peek.locked ? Lock : LockOpen);
</script>

<section aria-label="About this link" class="border-t p-4 text-sm sm:p-6">
  <dl
    class="grid gap-x-6 gap-y-3 *:flex *:justify-between *:gap-1 sm:grid-cols-2 sm:*:flex-col [&_dt]:text-muted"
  >
    <div>
      <dt>Created</dt>
      <dd><LocalTime time={peek.createdAt} /></dd>
    </div>
    <div>
      <dt>Expires</dt>
      <dd>
        {#if peek.expiresAt}<LocalTime time={peek.expiresAt} />{:else}Never{/if}
      </dd>
    </div>
    <div>
      <dt>Clicks</dt>
      <dd>{peek.clicks === null ? 'Private' : formatCount(peek.clicks)}</dd>
    </div>
    <div>
      <dt>Unique visitors</dt>
      <dd>{peek.uniqueVisitors === null ? 'Private' : formatCount(peek.uniqueVisitors)}</dd>
    </div>
  </dl>
  {#if peek.clicks !== null}
    <p class="mt-3">
      <a href={pathAbout(pageLink(peek.code), '/-/stats/:code')} class="link">See its statistics</a>
    </p>
  {/if}
  <p class="mt-5 flex gap-2 text-muted">
    <LockIcon size={16} class={['mt-0.5', peek.locked && 'text-good']} />
    <span>
      {#if peek.locked}
        <span class="font-medium text-good">Locked.</span> Nobody can change this link’s destination or its rules.
      {:else}
        <span class="font-medium text-ink">Not locked.</span> Its owner can change where it leads, and by what rules.
      {/if}
    </span>
  </p>
</section>
