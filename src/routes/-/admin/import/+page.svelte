<script lang="ts">
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import ImportFile from '$lib/ui/transfer/ImportFile.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

<PageTitle title="Import" />

<h1 class="text-xl font-semibold">Import links or restore a backup</h1>
<ImportFile
  runPath={sitePath('/-/admin/import/run')}
  listPath={sitePath('/-/admin/links')}
  hosts={data.hosts}
  workspaces={data.workspaces}
/>
