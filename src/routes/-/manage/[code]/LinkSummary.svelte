<script lang="ts">
  import { formatCount } from '$lib/domain/limits';
  import type { OwnerView } from '$lib/domain/links/responses';
  import HealthNote from '$lib/ui/checks/HealthNote.svelte';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import { nameOf, pathAbout } from '$lib/ui/links/link-paths';
  import { spelled, spelledHost } from '$lib/ui/links/spelled';

  let { link, token }: { link: OwnerView; token: string } = $props();

  const STATES: Record<OwnerView['state'], { name: string; advice?: string }> = {
    active: { name: 'Active' },
    scheduled: { name: 'Scheduled', advice: 'It leads nowhere until its start.' },
    expired: {
      name: 'Expired',
      advice: 'Give it a new expiry within 30 days of the old one, or it is removed.',
    },
    disabled: { name: 'Disabled', advice: 'It leads nowhere until you enable it.' },
    banned: {
      name: 'Banned',
      advice:
        'The operator of this site has stopped it for abuse. No edit brings it back: only the operator can.',
    },
    blocked: {
      name: 'Blocked',
      advice:
        'The operator of this site has blocked a domain that it leads to. It works again once none of its destinations is there.',
    },
    used_up: { name: 'Used up', advice: 'Raise or remove its click limit to bring it back.' },
  };

  const { name, advice } = $derived(STATES[link.state]);
  const leadsOn = $derived(
    link.expiredUrl !== null && link.enabled && ['expired', 'used_up'].includes(link.state),
  );
</script>

<section aria-label="This link" class="card">
  <div class="p-4">
    <div class="flex flex-wrap items-center justify-between gap-3">
      <!-- rel="external" keeps the client router from loading or preloading the link. -->
      <a
        href={link.shortUrl}
        target="_blank"
        rel="external noopener"
        class="link min-w-0 font-mono text-lg wrap-anywhere"
      >
        {spelledHost(link.shortUrl)}/{link.code}
      </a>
      <div class="flex flex-wrap gap-2">
        <!-- A form, so that the token goes along and stays out of the address. -->
        <form method="POST" action={pathAbout(nameOf(link), '/-/stats/:code')} class="flex">
          <input type="hidden" name="token" value={token} />
          <button class="btn btn-small">Statistics</button>
        </form>
        <a href={link.previewUrl} rel="external" class="btn btn-small">Preview</a>
        <CopyButton text={spelled(link.shortUrl)} class="btn-small min-w-24" />
      </div>
    </div>
    <p class="mt-3 flex flex-wrap items-center gap-2 text-sm wrap-anywhere text-muted">
      <span class={['badge', link.state === 'active' && 'bg-good-pale text-good']}>
        {name}
      </span>
      {#if link.locked}<span class="badge bg-accent-pale text-accent">Locked</span>{/if}
      {#if link.passwordProtected}<span class="badge">Has a password</span>{/if}
      {leadsOn ? `It has ended, and sends visitors to ${link.expiredUrl}` : advice}
    </p>
    {#if link.health}<div class="mt-3"><HealthNote {link} /></div>{/if}
  </div>
  <dl class="grid gap-3 border-t p-4 text-sm sm:grid-cols-[1fr_2fr_2fr] [&_dt]:text-xs [&_dt]:text-muted">
    <div>
      <dt>Clicks</dt>
      <dd>{formatCount(link.clicks)}{link.maxClicks === null ? '' : ` of ${formatCount(link.maxClicks)}`}</dd>
    </div>
    <div>
      <dt>Created</dt>
      <dd><LocalTime time={link.createdAt} /></dd>
    </div>
    <div>
      <dt>Expiry</dt>
      <dd>
        {#if link.expiresAt}<LocalTime time={link.expiresAt} />{:else}Never{/if}
      </dd>
    </div>
  </dl>
</section>
