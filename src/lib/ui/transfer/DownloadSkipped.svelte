<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { skippedCsv } from '$lib/domain/transfer/skipped-csv';
  import { saveFile } from '$lib/ui/save-file';

  let { rows }: { rows: Parameters<typeof skippedCsv>[0] } = $props();
</script>

<button
  type="button"
  class="btn btn-small noscript:hidden"
  onclick={() => saveFile('skipped-links.csv', skippedCsv(rows), 'text/csv')}
>
  <Download size={16} />Download as CSV
</button>
