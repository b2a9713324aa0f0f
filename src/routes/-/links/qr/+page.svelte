<script lang="ts">
  import QrSheet from '$lib/ui/changes/QrSheet.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

<QrSheet listPath={sitePath('/-/links')} {...data.qr} />
