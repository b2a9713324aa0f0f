<script lang="ts">
  import Trash from '$lib/ui/link-list/server/Trash.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

<PageTitle title="Trash" />

{#if data.trash}<Trash listPath={sitePath('/-/admin/links')} trash={data.trash} />{/if}
