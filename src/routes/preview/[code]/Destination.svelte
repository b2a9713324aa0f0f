<!-- @component Where a link leads, with the real host stressed, or why that is hidden. -->
<script lang="ts">
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import Languages from '@lucide/svelte/icons/languages';
  import type { DestinationParts } from '$lib/domain/urls/destinations/destination-parts';

  import type { Peek } from '$lib/domain/links/responses';
  import { plural } from '$lib/ui/languages/plural';
  import Sentence from '$lib/ui/languages/Sentence.svelte';
  import { t } from '$lib/ui/languages/t';
  import StressedUrl from '$lib/ui/links/StressedUrl.svelte';
  import { whatOpens } from '$lib/domain/urls/destinations/what-opens';

  let { destination, peek }: { destination: DestinationParts | null; peek: Peek } = $props();
</script>

<section aria-label={t('Destination')} class="min-w-0">
  {#if destination}
    {@const { scheme, host, unicodeHost, rest } = destination}
    {@const opened = whatOpens(scheme + host + rest, t)}
    {#if peek.rules?.length}<p class="text-sm text-muted">{t('For you, right now')}</p>{/if}
    <!-- Never cut short: the end of a long host is what says whose it is. -->
    <p class="text-lg font-semibold wrap-anywhere">
      {#if opened}{t('Opens {what}', { what: opened })}{:else}<bdi dir="ltr">{host}</bdi>{/if}
    </p>
    {#if opened}<p class="mt-1 text-sm text-muted">
        {t('This is no web page. Your device hands it to an app.')}
      </p>{/if}
    {#if unicodeHost}
      <p class="mt-2 flex gap-2 text-sm text-muted">
        <Languages size={16} class="mt-0.5" />
        <span class="min-w-0 wrap-anywhere">
          <Sentence
            text={t(
              'Also written {host}. Letters of different alphabets can look alike, so check that this is the site you expect.',
            )}
          >
            <bdi dir="ltr" class="font-medium text-ink">{unicodeHost}</bdi>
          </Sentence>
        </span>
      </p>
    {/if}
    <div class="mt-3 rounded-xl bg-sunken px-4 py-3 text-sm">
      <StressedUrl url={scheme + host + rest} collapseOverLength={240} />
    </div>
    {#if peek.forwardPath && peek.state === 'active'}
      <p class="mt-2 text-xs wrap-anywhere text-muted">
        {t('A path after the short link is passed on, and the address above is where this very one leads.')}
        {#if !peek.rules?.length && peek.originalUrl !== peek.currentDestination}
          <Sentence text={t('The link’s own destination is {url}')}>
            <span class="font-mono break-all">
              {peek.originalUrl?.replace(/%7Bpath%7D/gi, '{path}')}
            </span>
          </Sentence>
        {/if}
      </p>
    {/if}
    {#if peek.forwardQuery && peek.state === 'active'}
      <p class="mt-2 text-xs text-muted">{t('A query after the short link is passed on to this address.')}</p>
    {/if}
  {:else}
    <div class="flex gap-3 rounded-xl bg-sunken p-4 text-sm">
      <EyeOff size={16} class="mt-0.5" />
      <div>
        <p class="font-medium">{t('The destination is hidden')}</p>
        <p class="mt-1 text-muted">
          {#if peek.passwordProtected}{t('Only people with the password can see where this link leads.')}{/if}
          {#if peek.maxClicks !== null}
            {plural(
              'It can be opened only once, and proceeding uses it up.',
              'It can be opened {count} times in all, and proceeding uses one of them.',
              peek.maxClicks,
            )}
          {/if}
          {t('Go on only if you trust whoever sent it.')}
        </p>
      </div>
    </div>
  {/if}
</section>
