<script lang="ts">
  import { page } from '$app/state';
  import { NOT_FOUND } from '$lib/domain/visits/notices';
  import { phrase } from '$lib/domain/languages/wording';
  import Notice from '$lib/ui/Notice.svelte';
</script>

{#if page.error?.notice}
  <Notice {...page.error.notice} />
{:else if page.status === 404}
  <Notice {...NOT_FOUND} />
{:else}
  <Notice
    status={page.status}
    title={page.status < 500 ? phrase('That did not work') : phrase('Something went wrong')}
    text={page.error?.message ?? phrase('Try again in a moment.')}
  />
{/if}
