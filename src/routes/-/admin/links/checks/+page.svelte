<script lang="ts">
  import Checks from '$lib/ui/checks/Checks.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

{#if data.checking}<Checks listPath={sitePath('/-/admin/links')} checking={data.checking} />{/if}
