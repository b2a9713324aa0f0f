<script lang="ts">
  import { page } from '$app/state';
  import { NOTICES } from '$lib/domain/visits/notices';
  import Notice from '$lib/ui/Notice.svelte';
</script>

{#if page.error?.notice}
  <Notice {...NOTICES[page.error.notice]} />
{:else if page.status === 404}
  <Notice {...NOTICES.not_found} />
{:else}
  <Notice
    status={page.status}
    title={page.status < 500 ? 'That did not work' : 'Something went wrong'}
    text={page.error?.message ?? 'Try again in a moment.'}
  />
{/if}
