<script lang="ts">
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import Webhooks from '$lib/ui/webhooks/Webhooks.svelte';
  import type { PageProps } from './$types';

  let { data, form }: PageProps = $props();
</script>

<PageTitle title="Webhooks of {data.name}" />

{#key data.id}
  <Webhooks workspace={data.id} trusted={data.trusted} webhooks={data.webhooks} {form} />
{/key}
