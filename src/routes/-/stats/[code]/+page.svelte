<script lang="ts">
  import type { PageProps } from './$types';
  import Access from './Access.svelte';

  let { data, form, params }: PageProps = $props();
</script>

{#key `${data.ownDomain}/${params.code}`}<Access code={params.code} answer={form ?? data.answer} />{/key}
