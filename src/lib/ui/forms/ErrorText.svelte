<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';

  let { id, message }: { id?: string; message: string } = $props();
</script>

<p {id} role="alert" class="mt-2 flex gap-1.5 text-sm text-danger">
  <CircleAlert size={16} class="mt-0.5" />
  <span class="min-w-0 wrap-anywhere">{message}</span>
</p>
