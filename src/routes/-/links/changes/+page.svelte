<script lang="ts">
  import Changes from '$lib/ui/changes/Changes.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

<Changes listPath={sitePath('/-/links')} changing={data.changing} />
