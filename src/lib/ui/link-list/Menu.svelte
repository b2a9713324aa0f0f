<!-- @component Links and buttons behind three dots. It is a popover, so it opens and closes without JavaScript. -->
<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import type { Snippet } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  let { label, children, ...rest }: HTMLButtonAttributes & { label: string; children: Snippet } = $props();

  const id = $props.id();

  // Closing gives the focus back to the dots.
  const closeOnChoice = (menu: HTMLElement): void => menu.addEventListener('click', () => menu.hidePopover());
</script>

<button type="button" popovertarget={id} aria-label={label} title={label} class="btn-icon" {...rest}>
  <Ellipsis size={16} />
</button>
<div {id} popover class="menu" {@attach closeOnChoice}>{@render children()}</div>
