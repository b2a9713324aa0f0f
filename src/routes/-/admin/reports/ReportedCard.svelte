<!-- @component A reported link. Its destinations are text, so that no slip of the hand opens one. -->
<script lang="ts">
  import { enhance } from '$app/forms';
  import { formatAmount, LIMITS } from '$lib/domain/limits';
  import { REPORT_REASON_NAMES } from '$lib/domain/abuse/report-reasons';
  import { allDestinations } from '$lib/domain/rules/types';
  import type { ReportedLink } from '$lib/domain/abuse/schema';
  import Field from '$lib/ui/forms/Field.svelte';
  import Disclosure from '$lib/ui/forms/Disclosure.svelte';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import StressedUrl from '$lib/ui/links/StressedUrl.svelte';
  import { nameOf, pathAbout } from '$lib/ui/links/link-paths';

  let { reported, cursor }: { reported: ReportedLink; cursor: string } = $props();

  const SHOWN_REPORTS = 3;
  const id = $props.id();

  const { link, linkId, reports } = $derived(reported);
  const name = $derived(nameOf(link));
  const destinations = $derived([...new Set(allDestinations({ ...link, url: link.originalUrl }))]);
  const hosts = $derived([...new Set(destinations.map((url) => new URL(url).hostname).filter(Boolean))]);
  const thisPage = $derived(cursor ? `&cursor=${encodeURIComponent(cursor)}` : '');
  const count = $derived(
    reports.length < LIMITS.reportsPerLink
      ? formatAmount(reports.length, 'report')
      : `${reports.length} or more reports`,
  );
</script>

{#snippet list(shown: ReportedLink['reports'])}
  <ul class="grid grid-cols-1 gap-3 px-4 pb-4 text-sm">
    {#each shown as { reason, note, createdAt }, index (index)}
      <li>
        <p class="flex flex-wrap items-baseline gap-x-2">
          <span class="font-medium">{REPORT_REASON_NAMES[reason]}</span>
          <span class="text-xs text-muted"><LocalTime time={createdAt} /></span>
        </p>
        {#if note}<p dir="auto" class="mt-1 border-l-2 pl-3 wrap-anywhere whitespace-pre-line">{note}</p>{/if}
      </li>
    {/each}
  </ul>
{/snippet}

<article aria-labelledby={id} class="card">
  <div class="grid grid-cols-1 gap-2 p-4 text-sm">
    <div class="flex flex-wrap items-center justify-between gap-3">
      <div class="flex min-w-0 flex-wrap items-center gap-x-3 gap-y-1">
        <h2 {id} class="min-w-0 font-mono text-lg font-medium wrap-anywhere">
          {name.ownDomain}/<bdi>{link.code}</bdi>
        </h2>
        {#if link.state !== 'active'}
          <span class="badge first-letter:uppercase">
            {link.state.replace('_', ' ')}
          </span>
        {/if}
        <span class="text-muted">
          {count} · {formatAmount(link.clicks, 'click')}
        </span>
      </div>
      <form method="POST" action="?/dismiss{thisPage}" use:enhance class="flex flex-wrap gap-2">
        <FormKey />
        <input type="hidden" name="code" value={link.code} />
        <input type="hidden" name="ownDomain" value={name.ownDomain ?? ''} />
        <input type="hidden" name="linkId" value={linkId} />
        <a href={pathAbout(name, '/-/manage/:code')} class="btn btn-small">Manage</a>
        <button class="btn btn-small">Dismiss</button>
        <button formaction="?/ban{thisPage}" class="btn btn-small btn-danger">Ban link</button>
      </form>
    </div>
    {#each destinations as url (url)}<StressedUrl {url} />{/each}
  </div>
  <div class="border-t pt-4">{@render list(reports.slice(0, SHOWN_REPORTS))}</div>
  {#if reports.length > SHOWN_REPORTS}
    <Disclosure title="Later reports" note="{reports.length - SHOWN_REPORTS} more">
      {@render list(reports.slice(SHOWN_REPORTS))}
    </Disclosure>
  {/if}
  <Disclosure title="Block the domain…" note="For all links">
    <form
      method="POST"
      action="?/block{thisPage}"
      use:enhance={() =>
        ({ update }) =>
          update({ reset: false })}
      class="px-4 pb-4"
    >
      <Field
        label="Domain"
        hint="With its subdomains, and for everybody’s links. You can lift it under Blocks."
      >
        {#snippet children(control)}
          <div class="flex flex-col gap-2 sm:flex-row">
            <input
              {...control}
              name="domain"
              value={hosts[0]?.replace(/^www\.(?=.+\..)/, '')}
              list="{id}-hosts"
              required
              autocapitalize="none"
              spellcheck="false"
              class="input font-mono"
            />
            <button class="btn btn-danger">Block domain</button>
          </div>
        {/snippet}
      </Field>
      <datalist id="{id}-hosts">
        {#each hosts as host (host)}<option value={host}></option>{/each}
      </datalist>
    </form>
  </Disclosure>
</article>
