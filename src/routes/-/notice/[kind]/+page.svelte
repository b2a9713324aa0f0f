<script lang="ts">
  import Notice from '$lib/ui/Notice.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

<Notice {...data.notice} />
