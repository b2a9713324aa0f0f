<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import LockOpen from '@lucide/svelte/icons/lock-open';
  import { page } from '$app/state';

  import type { Peek } from '$lib/domain/links/responses';
  import { t } from '$lib/ui/languages/t';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import { nameOf, pathAbout } from '$lib/ui/links/link-paths';
  import StressedUrl from '$lib/ui/links/StressedUrl.svelte';

  let { peek }: { peek: Peek } = $props();

  const LockIcon = $derived(peek.locked ? Lock : LockOpen);
  const figure = (count: number | null): string =>
    count?.toLocaleString(page.data.wording.locale) ?? t('Private');
</script>

<section aria-label={t('About this link')} class="border-t p-4 text-sm sm:p-6">
  <dl
    class="grid gap-x-6 gap-y-3 *:flex *:justify-between *:gap-1 sm:grid-cols-2 sm:*:flex-col [&_dt]:text-muted"
  >
    <div>
      <dt>{t('Created')}</dt>
      <dd><LocalTime time={peek.createdAt} /></dd>
    </div>
    <div>
      <dt>{t('Expires')}</dt>
      <dd>
        {#if peek.expiresAt}<LocalTime time={peek.expiresAt} />{:else}{t('Never')}{/if}
      </dd>
    </div>
    <div>
      <dt>{t('Clicks')}</dt>
      <dd>{figure(peek.clicks)}</dd>
    </div>
    <div>
      <dt>{t('Unique visitors')}</dt>
      <dd>{figure(peek.uniqueVisitors)}</dd>
    </div>
  </dl>
  {#if peek.expiredUrl && peek.state === 'active'}<p class="mt-3 mb-1 text-muted">{t('After its end')}</p>
    <StressedUrl url={peek.expiredUrl} />{/if}
  {#if peek.card}
    <p class="mt-3 mb-1 text-muted">{t('What chats and social sites show for it')}</p>
    <div class="grid gap-1 rounded-xl border p-3 wrap-anywhere">
      {#if peek.card.title}<p dir="auto" class="font-medium">{peek.card.title}</p>{/if}
      {#if peek.card.description}<p dir="auto">{peek.card.description}</p>{/if}
      {#if peek.card.imageUrl}<p dir="ltr" class="font-mono text-xs text-muted">{peek.card.imageUrl}</p>{/if}
    </div>
  {/if}
  {#if peek.clicks !== null && !page.data.plain}
    <p class="mt-3">
      <a href={pathAbout(nameOf(peek), '/-/stats/:code')} class="link">{t('See its statistics')}</a>
    </p>
  {/if}
  <p class="mt-5 flex gap-2 text-muted">
    <LockIcon size={16} class={['mt-0.5', peek.locked && 'text-good']} />
    <span>
      {#if peek.locked}
        <span class="font-medium text-good">{t('Locked.')}</span>
        {t('Nobody can change this link’s destination or its rules.')}
      {:else}
        <span class="font-medium text-ink">{t('Not locked.')}</span>
        {t('Its owner can change where it leads, and by what rules.')}
      {/if}
    </span>
  </p>
</section>
