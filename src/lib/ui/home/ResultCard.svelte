<script lang="ts">
  import { page } from '$app/state';
  import Clock from '@lucide/svelte/icons/clock';
  import CornerDownRight from '@lucide/svelte/icons/corner-down-right';
  import Eye from '@lucide/svelte/icons/eye';
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Plus from '@lucide/svelte/icons/plus';
  import type { CreatedLink } from '$lib/domain/links/responses';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import Sentence from '$lib/ui/languages/Sentence.svelte';
  import { t } from '$lib/ui/languages/t';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import QrCode from '$lib/ui/links/QrCode.svelte';
  import { saveLinks } from '$lib/ui/links/saved-links';
  import { homePath, sitePath } from '$lib/ui/site-path';
  import { nameOf, pathAbout } from '$lib/ui/links/link-paths';
  import { spelled, spelledHost } from '$lib/ui/links/spelled';
  import OtherDomains from './OtherDomains.svelte';
  import { hasList } from './has-list';
  import { shrinking } from './shrinking';

  let { link, workspace }: { link: CreatedLink; workspace: string } = $props();

  /** Unknown on the server, without JavaScript, and where saved links are off. */
  let saved = $state<boolean>();
  $effect(() => {
    if (!page.data.hidden.includes('saved')) saved = saveLinks([link]);
  });
</script>

<section aria-label={t('Your short link')} class="card" {@attach shrinking}>
  <div class="p-4 sm:p-6">
    <div class="flex flex-col gap-4 sm:flex-row sm:items-center sm:justify-between">
      <!-- rel="external" keeps the client router from loading or preloading the link. -->
      <a
        href={link.shortUrl}
        target="_blank"
        rel="external noopener"
        class="min-w-0 rounded-sm font-mono text-lg font-medium wrap-anywhere underline-offset-4 hover:underline"
      >
        <span class="text-muted">{spelledHost(link.shortUrl)}/</span><span
          data-short-link
          class="inline-block text-accent"
        >
          {link.code}
        </span>
      </a>
      <CopyButton text={spelled(link.shortUrl)} class="btn-primary btn-large min-w-32" autofocus />
    </div>
    <div class="mt-4 grid gap-2 text-sm text-muted">
      <p class="flex gap-2">
        <CornerDownRight size={16} class="mt-0.5" />
        <span class="sr-only">{t('Leads to')}</span>
        <span data-long-url class="line-clamp-2 min-w-0 break-all">{link.originalUrl}</span>
      </p>
      <p class="flex gap-2">
        <Clock size={16} class="mt-0.5" />
        <span>
          {#if link.startsAt}<Sentence text={t('Starts {time}')}><LocalTime time={link.startsAt} /></Sentence> ·{/if}
          {#if link.expiresAt}<Sentence text={t('Expires {time}')}>
              <LocalTime time={link.expiresAt} />
            </Sentence>{:else}{t('Never expires')}{/if}
        </span>
      </p>
      <p class="flex gap-2">
        <Eye size={16} class="mt-0.5" />
        <a href={link.previewUrl} target="_blank" class="link">{t('See its preview')}</a>
        {#if link.workspace === null || !(link.privateStats || page.data.allStatsPrivate) || hasList()}
          ·
          <a href={pathAbout(nameOf(link), '/-/stats/:code')} target="_blank" class="link">
            {t('Statistics')}
          </a>{/if}
      </p>
    </div>
  </div>

  <OtherDomains {link} />

  <div class="border-t p-4 sm:p-6"><QrCode name={nameOf(link)} /></div>

  <div class="border-t p-4 sm:p-6">
    {#if link.manageToken === null}
      <div class="flex flex-wrap items-center justify-between gap-3">
        <p class="min-w-0 text-sm wrap-anywhere text-muted">
          {t('It belongs to the workspace “{workspace}”, so there is no token to keep.', { workspace })}
        </p>
        {#if hasList()}<a href={link.manageUrl} target="_blank" class="btn btn-small">{t('Manage')}</a>{/if}
      </div>
    {:else}
      <h2 class="flex items-center gap-2 text-sm font-medium"><KeyRound size={16} /> {t('Manage link')}</h2>
      <p class="mt-1 text-sm text-muted">
        {t('Whoever has it can edit or delete your link. Keep it somewhere safe: it cannot be recovered.')}
      </p>
      <code class="mt-3 block rounded-xl bg-sunken px-4 py-3 font-mono text-sm break-all select-all">
        <span class="text-muted">{link.manageUrl.slice(0, -link.manageToken.length)}</span><span>
          {link.manageToken}
        </span>
      </code>
      <div class="mt-3 flex flex-wrap gap-2">
        <CopyButton text={link.manageUrl} label={t('Copy manage link')} class="btn-small min-w-42" />
        <CopyButton text={link.manageToken} label={t('Copy token')} class="btn-small min-w-31" />
        <a href={link.manageUrl} target="_blank" class="btn btn-small">{t('Manage')}</a>
      </div>
      <p class={['mt-3 text-xs', saved === false ? 'text-danger' : 'text-muted']}>
        {#if saved}
          <Sentence
            text={t('It is also among the <a>links saved in this browser</a>.')}
            href={sitePath('/-/saved')}
          />
        {:else if saved === false}
          {t('This browser’s storage is full or blocked, so this is the only copy.')}
        {:else}
          {t('The last {length} characters are the token, which the manage page asks for.', {
            length: link.manageToken.length,
          })}
        {/if}
      </p>
    {/if}

    {#if link.statsToken}
      <h2 class="mt-6 text-sm font-medium">{t('Statistics token')}</h2>
      <p class="mt-1 text-sm text-muted">
        {t('It lets someone read the private statistics, and change nothing.')}
      </p>
      <div class="mt-3 flex flex-col gap-2 rounded-xl bg-sunken p-2 sm:flex-row sm:items-center">
        <code class="min-w-0 grow px-2 py-1.5 font-mono text-sm break-all select-all">{link.statsToken}</code>
        <CopyButton
          text={link.statsToken}
          aria-label={t('Copy statistics token')}
          class="btn-small min-w-24"
        />
      </div>
    {/if}
  </div>
</section>

<div class="mt-6 text-center">
  <a href={homePath()} class="btn"><Plus size={16} /> {t('Shrink another')}</a>
</div>
