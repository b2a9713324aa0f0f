<script lang="ts">
  import Link from '@lucide/svelte/icons/link';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { homePath, sitePath } from '$lib/ui/site-path';
</script>

<EmptyState
  icon={Link}
  title="No links yet"
  text="Make the first one, or bring yours from another shortener."
>
  <a href={homePath()} class="btn">Shorten a link</a>
  <a href={sitePath('/-/admin/import')} class="btn">Import links</a>
</EmptyState>
