<script lang="ts">
  import Link from '@lucide/svelte/icons/link';
  import EmptyState from '$lib/ui/EmptyState.svelte';
</script>

<EmptyState
  icon={Link}
  title="No links yet"
  text="Make the first one, or bring yours from another shortener."
>
  <a href="/" class="btn">Shorten a link</a>
  <a href="/-/admin/import" class="btn">Import links</a>
</EmptyState>
