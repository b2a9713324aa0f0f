<!-- @component The dashboard, or the question for the token that opens it. -->
<script lang="ts">
  import type { SubmitFunction } from '@sveltejs/kit';
  import { untrack } from 'svelte';
  import { replaceState } from '$app/navigation';
  import { page } from '$app/state';
  import { NO_ANSWER, type Reason } from '$lib/domain/result';
  import { tokenInFragment } from '$lib/ui/links/saved-links';
  import TokenForm from '$lib/ui/links/TokenForm.svelte';
  import type { StatisticsAnswer } from '$lib/domain/statistics/reading';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { labelOf, pageLink } from '$lib/ui/links/link-paths';
  import LinkDashboard from './LinkDashboard.svelte';

  let { code, answer }: { code: string; answer: StatisticsAnswer } = $props();

  const PRIVATE = { title: 'These statistics are private', text: 'A token of this link opens them.' };
  const CAUSES: Partial<Record<Reason, typeof PRIVATE>> = {
    expired: { title: 'This link has expired', text: 'Its owner can read its statistics for 30 more days.' },
    not_found: {
      title: 'There is no such link',
      text: 'It was deleted, is misspelt, or has not started. Before its start, only its owner sees it.',
    },
  };
  const NOT_NEEDED = {
    title: 'This token does not fit',
    text: 'Mend it, or reload the page to see what anyone can.',
  };
  const CONTROLS = {
    label: 'Token',
    hint: 'Paste the statistics token, the manage token or the whole manage link.',
    button: 'Show statistics',
  };

  // Outlives a change of period, which loads the page's data again without the token.
  let latest = $state.raw(untrack(() => answer));
  let sending = $state(false);

  const isPublic = untrack(() => answer.reading !== undefined && !answer.token);
  const fragment = $derived(tokenInFragment(page.url));
  const cause = $derived(
    isPublic && latest.failure?.reason === 'wrong_token'
      ? NOT_NEEDED
      : latest.failure && CAUSES[latest.failure.reason],
  );

  /** The address can then be shared or shown on a screen. */
  function dropFragment(): void {
    if (fragment) replaceState(page.url.pathname + page.url.search, {});
  }

  // Public statistics ask for no token, but show more with one: the destinations of a protected link.
  $effect(() => {
    const { reading } = untrack(() => latest);
    if (!fragment || !reading) return;
    latest = { reading, token: fragment };
    // The router starts after the first render.
    const timer = setTimeout(dropFragment);
    return () => clearTimeout(timer);
  });

  const submit: SubmitFunction = ({ formData }) => {
    sending = true;
    return ({ result }) => {
      sending = false;
      dropFragment();
      latest = ('data' in result && result.data) || {
        token: String(formData.get('token')),
        failure: NO_ANSWER,
      };
    };
  };
</script>

<PageTitle title="Statistics of {labelOf(pageLink(code))}" />

{#if latest.reading?.statistics}
  <LinkDashboard
    first={latest.reading}
    known={latest.reading.statistics}
    badRange={latest.badRange}
    token={latest.token}
    onend={(failure) => (latest = { failure })}
  />
{:else}
  <TokenForm
    {code}
    words={{ ...(cause ?? PRIVATE), ...CONTROLS }}
    request={{ sending, submit }}
    required
    typed={latest.token}
    error={latest.token && latest.failure?.message}
  />
{/if}
