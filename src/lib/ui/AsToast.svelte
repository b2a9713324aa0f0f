<!-- @component A form's outcome as a toast. A page without JavaScript shows the children instead. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { browser } from '$app/environment';
  import { toast, type Toast } from './toast.svelte';

  let { kind, message, undo, children }: Toast & { children: Snippet } = $props();

  // Derived, since SvelteKit renews every prop whenever it loads data, and the toast must not return then.
  const kindNow = $derived(kind);
  const messageNow = $derived(message);
  const undoNow = $derived(undo);

  $effect(() => toast.show(kindNow, messageNow, undoNow));
</script>

{#if !browser}{@render children()}{/if}
