<!-- @component Stands in a card in place of a list: why there is nothing, and the next step as its children. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  interface Props {
    icon: LucideIcon;
    title: string;
    text: string;
    failed?: boolean;
    children?: Snippet;
  }

  let { icon: Icon, title, text, failed = false, children }: Props = $props();
</script>

<div class="flex min-h-64 flex-col items-center justify-center p-6 text-center">
  <span class={['rounded-xl p-3', failed ? 'bg-danger-pale text-danger' : 'bg-accent-pale text-accent']}>
    <Icon size={20} />
  </span>
  <h2 class="mt-4 font-medium">{title}</h2>
  <p role={failed ? 'alert' : undefined} class="mt-1 max-w-md text-sm text-balance wrap-anywhere text-muted">
    {text}
  </p>
  <div class="mt-6 flex flex-wrap justify-center gap-2 empty:hidden">{@render children?.()}</div>
</div>
