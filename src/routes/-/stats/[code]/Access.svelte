<!-- @component The dashboard, or the question for the token that opens it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { StatisticsAnswer } from '$lib/domain/statistics/periods';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import Dashboard from './Dashboard.svelte';
  import TokenForm from './TokenForm.svelte';

  let { code, answer }: { code: string; answer: StatisticsAnswer } = $props();

  // Outlives a change of period, which loads the page's data again without the token.
  let latest = $state.raw(untrack(() => answer));
</script>

<PageTitle title="Statistics of /{code}" />

{#if latest.reading}
  <Dashboard first={latest.reading} token={latest.token} onend={(failure) => (latest = { failure })} />
{:else}
  <TokenForm {code} answer={latest} onanswer={(next) => (latest = next)} />
{/if}
