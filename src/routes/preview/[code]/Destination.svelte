<!-- @component Where a link leads, with the real host stressed, or why that is hidden. -->
<script lang="ts">
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import Languages from '@lucide/svelte/icons/languages';
  import type { DestinationParts } from '$lib/domain/urls/destination-parts';
  import { formatCount } from '$lib/domain/limits';
  import type { Peek } from '$lib/domain/links/responses';
  import StressedUrl from '$lib/ui/links/StressedUrl.svelte';
  import { whatOpens } from '$lib/domain/urls/what-opens';

  let { destination, peek }: { destination: DestinationParts | null; peek: Peek } = $props();
</script>

<section aria-label="Destination" class="min-w-0">
  {#if destination}
    {@const { scheme, host, unicodeHost, rest } = destination}
    {@const opened = whatOpens(scheme + host + rest)}
    {#if peek.rules?.length}<p class="text-sm text-muted">For you, right now</p>{/if}
    <!-- Never cut short: the end of a long host is what says whose it is. -->
    <p class="text-lg font-semibold wrap-anywhere">{opened ? `Opens ${opened}` : host}</p>
    {#if opened}<p class="mt-1 text-sm text-muted">
        This is no web page. Your device hands it to an app.
      </p>{/if}
    {#if unicodeHost}
      <p class="mt-2 flex gap-2 text-sm text-muted">
        <Languages size={16} class="mt-0.5" />
        <span class="min-w-0 wrap-anywhere">
          Also written <bdi class="font-medium text-ink">{unicodeHost}</bdi>. Letters of different alphabets
          can look alike, so check that this is the site you expect.
        </span>
      </p>
    {/if}
    <div class="mt-3 rounded-xl bg-sunken px-4 py-3 text-sm">
      <StressedUrl url={scheme + host + rest} foldOverLength={240} />
    </div>
    {#if peek.forwardPath}
      <p class="mt-2 text-xs wrap-anywhere text-muted">
        A path after the short link is passed on, and the address above is where this very one leads.
        {#if !peek.rules?.length && peek.originalUrl !== peek.currentDestination}
          The link’s own destination is <span class="font-mono break-all">
            {peek.originalUrl?.replace(/%7Bpath%7D/gi, '{path}')}
          </span>
        {/if}
      </p>
    {/if}
    {#if peek.forwardQuery}
      <p class="mt-2 text-xs text-muted">A query after the short link is passed on to this address.</p>
    {/if}
  {:else}
    <div class="flex gap-3 rounded-xl bg-sunken p-4 text-sm">
      <EyeOff size={16} class="mt-0.5" />
      <div>
        <p class="font-medium">The destination is hidden</p>
        <p class="mt-1 text-muted">
          {#if peek.passwordProtected}Only people with the password can see where this link leads.{/if}
          {#if peek.maxClicks === 1}
            It can be opened only once, and proceeding uses it up.
          {:else if peek.maxClicks !== null}
            It can be opened {formatCount(peek.maxClicks)} times in all, and proceeding uses one of them.
          {/if}
          Go on only if you trust whoever sent it.
        </p>
      </div>
    </div>
  {/if}
</section>
