<script lang="ts">
  import { page } from '$app/state';
  import { NO_SUCH_LINK } from '$lib/domain/result';
  import ErrorPage from '../../../+error.svelte';
  import Access from './Access.svelte';

  const code = $derived(page.params.code ?? '');
</script>

<!-- A link that has not started is unknown to visitors, but its owner's token opens it. -->
{#if page.status === 404}
  {#key `${page.data.ownDomain}/${code}`}<Access {code} answer={{ failure: NO_SUCH_LINK }} />{/key}
{:else}
  <ErrorPage />
{/if}
