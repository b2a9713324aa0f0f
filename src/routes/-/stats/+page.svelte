<script lang="ts">
  import ChartNoAxesColumn from '@lucide/svelte/icons/chart-no-axes-column';
  import type { Failure } from '$lib/domain/result';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import type { PageProps } from './$types';
  import Dashboard from './Dashboard.svelte';
  import Share from './Share.svelte';

  let { data, form }: PageProps = $props();

  let failure: Failure | undefined = $derived(data.answer.failure);
  const { scope, workspaceName } = $derived(data);
  const title = $derived(scope.tag ?? scope.domain ?? workspaceName ?? 'This server');
  const kind = $derived(
    scope.tag ? 'Links with this tag' : scope.domain ? 'Links on this domain' : 'All links',
  );
  const isShut = $derived(['token_required', 'wrong_token', 'forbidden'].includes(failure?.reason ?? ''));
</script>

<PageTitle title={failure ? 'Statistics' : `Statistics of ${title}`} />

{#if failure || !data.answer.reading}
  <h1 class="sr-only">Statistics</h1>
  <div class="card">
    <EmptyState
      icon={ChartNoAxesColumn}
      title={isShut ? 'These statistics are private' : 'No statistics to show'}
      text={isShut ? 'They open to a workspace’s viewers, editors and owners.' : (failure?.message ?? '')}
      failed={!isShut}
    >
      {#if isShut}<a href={sitePath('/-/sign-in')} class="btn btn-primary">Sign in</a>{/if}
    </EmptyState>
  </div>
{:else}
  {#key data.answer}
    <Dashboard
      first={data.answer.reading}
      badRange={data.answer.badRange}
      {scope}
      onend={(ended) => (failure = ended)}
    >
      {#snippet heading()}
        <div class="min-w-0 sm:flex-1">
          <h1>
            <span class="block text-sm font-medium text-muted">Statistics</span>
            <bdi class="mt-1 block text-lg font-semibold wrap-anywhere">{title}</bdi>
          </h1>
          <p class="mt-1 text-sm wrap-anywhere text-muted">
            {kind}{#if scope.tag && scope.domain}, on {scope.domain},{/if}
            {#if workspaceName === null}on this server{:else}in <bdi>{workspaceName}</bdi>{/if}
          </p>
        </div>
        {#if data.shares}<Share {scope} shares={data.shares} {form} />{/if}
      {/snippet}
    </Dashboard>
  {/key}
{/if}
