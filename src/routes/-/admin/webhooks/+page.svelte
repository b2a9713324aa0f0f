<script lang="ts">
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import Webhooks from '$lib/ui/webhooks/Webhooks.svelte';
  import type { PageProps } from './$types';

  let { data, form }: PageProps = $props();
</script>

<PageTitle title="Webhooks" />

<Webhooks workspace={null} webhooks={data.webhooks} {form} />
