<!-- @component Not `disabled` when it is idle, since a disabled button loses the keyboard's focus. -->
<script lang="ts">
  import type { Component } from 'svelte';

  interface Props {
    label: string;
    icon: Component<{ size?: number }>;
    idle?: boolean;
    onpress: (button: HTMLElement) => unknown;
  }

  let { label, icon: Icon, idle = false, onpress }: Props = $props();
</script>

<button
  type="button"
  aria-label={label}
  title={label}
  aria-disabled={idle}
  onclick={({ currentTarget }) => idle || onpress(currentTarget)}
  class="inline-flex size-8 shrink-0 cursor-pointer items-center justify-center rounded-lg text-muted hover:bg-sunken hover:text-ink aria-disabled:cursor-default aria-disabled:opacity-40"
>
  <Icon size={16} />
</button>
