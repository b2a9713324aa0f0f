<script lang="ts">
  import Clock from '@lucide/svelte/icons/clock';
  import CornerDownRight from '@lucide/svelte/icons/corner-down-right';
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Plus from '@lucide/svelte/icons/plus';
  import type { CreatedLink } from '$lib/domain/schemas/responses';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';

  let { link }: { link: CreatedLink } = $props();
</script>

<section aria-label="Your short link" class="card">
  <div class="p-4 sm:p-6">
    <div class="flex flex-col gap-4 sm:flex-row sm:items-center sm:justify-between">
      <!-- rel="external" keeps the client router from loading or preloading the link. -->
      <a
        href={link.shortUrl}
        target="_blank"
        rel="external noopener"
        class="min-w-0 rounded-sm font-mono text-lg font-medium wrap-anywhere underline-offset-4 hover:underline"
      >
        <span class="text-muted">{new URL(link.shortUrl).host}/</span><span class="inline-block text-accent">
          {link.code}
        </span>
      </a>
      <CopyButton text={link.shortUrl} class="btn-primary btn-large min-w-32" autofocus />
    </div>
    <div class="mt-4 grid gap-2 text-sm text-muted">
      <p class="flex gap-2">
        <CornerDownRight size={16} class="mt-0.5" />
        <span class="sr-only">Leads to</span>
        <span class="line-clamp-2 min-w-0 break-all">{link.originalUrl}</span>
      </p>
      <p class="flex gap-2">
        <Clock size={16} class="mt-0.5" />
        <span>
          {#if link.expiresAt}Expires <LocalTime time={link.expiresAt} />{:else}Never expires{/if}
        </span>
      </p>
    </div>
  </div>

  <div class="border-t p-4 sm:p-6">
    <h2 class="flex items-center gap-2 text-sm font-medium"><KeyRound size={16} /> Manage token</h2>
    <p class="mt-1 text-sm text-muted">
      It proves that this link is yours. Save it now: it is shown once and cannot be recovered.
    </p>
    <div class="mt-3 flex flex-col gap-2 rounded-xl bg-sunken p-2 sm:flex-row sm:items-center">
      <code class="min-w-0 grow px-2 py-1.5 font-mono text-sm break-all select-all">{link.manageToken}</code>
      <CopyButton text={link.manageToken} label="Copy token" class="btn-small min-w-32" />
    </div>
  </div>
</section>

<div class="mt-6 text-center">
  <a href="/" class="btn"><Plus size={16} /> Shrink another</a>
</div>
