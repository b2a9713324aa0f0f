<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import Split from '@lucide/svelte/icons/split';
  import CountryCredit from '$lib/ui/CountryCredit.svelte';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import Sentence from '$lib/ui/languages/Sentence.svelte';
  import { t } from '$lib/ui/languages/t';
  import History from '$lib/ui/links/History.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import RuleFlow from '$lib/ui/rules/RuleFlow.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import { nameOf, pathAbout } from '$lib/ui/links/link-paths';
  import { spelledHost } from '$lib/ui/links/spelled';
  import type { PageProps } from './$types';
  import Destination from './Destination.svelte';
  import Facts from './Facts.svelte';

  let { data, form }: PageProps = $props();

  const { peek, destination, arrival } = $derived(data);
  const hasEnded = $derived(peek.state !== 'active' && peek.expiredUrl !== null);
  const title = $derived.by(() => {
    if (hasEnded) return t('This link has ended, and now leads here');
    if (peek.passwordProtected) return t('This link needs a password');
    return destination ? t('Where this link leads') : t('This link has a click limit');
  });
</script>

<PageTitle {title} />
<svelte:head><script type="module" src={sitePath('/-/local-times.js')}></script></svelte:head>

<div class="mx-auto max-w-2xl pt-4 sm:pt-12">
  <h1 class="text-center text-xl font-semibold text-balance">{title}</h1>
  <p class="mt-2 mb-8 text-center font-mono wrap-anywhere text-muted">
    {spelledHost(peek.shortUrl)}/<bdi class="text-ink">{data.shownPath}</bdi>
  </p>

  <div class="card">
    <!-- The address has no query: SvelteKit would read one that starts with a slash as an action's name. -->
    <form method="POST" action={sitePath(`/preview/${data.path}`)} class="grid gap-5 p-4 sm:p-6">
      {#if peek.rules?.length}
        <p class="flex gap-2 rounded-xl bg-accent-pale p-3 text-sm">
          <Split size={16} class="mt-0.5 text-accent" />
          <span>
            <span class="font-semibold">{t('Dynamic link.')}</span>
            {t('It can lead elsewhere for other people, or at another time.')}
            <a href="#rules" class="link whitespace-nowrap underline">{t('See every destination')}</a>
          </span>
        </p>
      {/if}
      {#if peek.earlierLinkEndedAt}
        <p class="flex gap-2 rounded-xl bg-accent-pale p-3 text-sm">
          <RotateCcw size={16} class="mt-0.5 text-accent" />
          <span>
            <span class="font-semibold">{t('This address was used before.')}</span>
            <Sentence
              text={t(
                'Another link had it until {time}. If you got the address before then, it may now lead somewhere else, and belong to someone else.',
              )}
            >
              <LocalTime time={peek.earlierLinkEndedAt} />
            </Sentence>
          </span>
        </p>
      {/if}
      <Destination {destination} {peek} />
      <input type="hidden" name="form_key" value={data.formKey} />
      <input type="hidden" name="query" value={arrival.query} />
      <input type="hidden" name="referrer" value={arrival.referrer} />
      <input type="hidden" name="shown" value={peek.currentDestination ?? ''} />
      {#if peek.passwordProtected && !hasEnded}
        <TextField
          label={t('Password')}
          error={form?.failure.message}
          autofocus
          type="password"
          name="password"
          required
          class="h-12"
        />
      {:else if form}
        <ErrorText message={form.failure.message} />
      {/if}
      <div class="flex flex-col gap-x-4 gap-y-3 sm:flex-row sm:items-center">
        <button class="btn btn-primary btn-large">{t('Proceed')} <ArrowRight size={16} /></button>
        <p class="text-xs text-muted max-sm:text-center">{t('Nothing is counted until you proceed.')}</p>
      </div>
    </form>

    {#if peek.rules?.length && peek.originalUrl !== null}
      <section aria-labelledby="rules" class="border-t p-4 sm:p-6">
        <h2 id="rules" class="scroll-mt-6 font-medium">{t('How this link decides')}</h2>
        <p class="mt-1 mb-4 text-sm text-muted">
          {t('The first rule that fits wins. Each Yes and No is about you, right now.')}
        </p>
        <RuleFlow
          url={peek.originalUrl}
          rules={peek.rules}
          conditions={peek.conditions}
          matchedRule={peek.matchedRule}
          destination={peek.currentDestination}
        />
      </section>
    {/if}

    <Facts {peek} />

    {#if peek.history}
      <section aria-labelledby="history" class="border-t p-4 sm:p-6">
        <h2 id="history" class="mb-3 text-sm font-medium">{t('History')}</h2>
        <History history={peek.history} present={peek} />
      </section>
    {/if}
  </div>
  <p class="mt-6 text-center text-sm text-muted">
    {t('Phishing, malware or spam?')}
    <a href={pathAbout(nameOf(peek), '/-/report/:code')} rel="nofollow" class="link underline">
      {t('Report this link')}
    </a>
  </p>
  {#if peek.rules?.length}<CountryCredit />{/if}
</div>
