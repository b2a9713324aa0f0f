<script lang="ts">
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import ImportFile from '$lib/ui/transfer/ImportFile.svelte';
  import ActionOutcome from '$lib/ui/forms/ActionOutcome.svelte';
  import MissingCodes from '$lib/ui/transfer/MissingCodes.svelte';
  import type { PageProps } from './$types';

  let { data, form }: PageProps = $props();
</script>

<PageTitle title="Import" />

<ActionOutcome done={form?.done} error={form?.failure?.message} />
<h1 class="text-xl font-semibold">Import links or restore a backup</h1>
<ImportFile
  runPath={sitePath('/-/admin/import/run')}
  listPath={sitePath('/-/admin/links')}
  hosts={data.hosts}
  workspaces={data.workspaces}
/>
{#if data.missing}<MissingCodes missing={data.missing} />{/if}
