<!--
@component
A translated sentence with markup inside, wherever its language puts it. The children stand for its one unfilled
`{name}`, and its `<a>part</a>` becomes a link with the other attributes. The text itself is never read as HTML.
-->
<script lang="ts">
  import type { HTMLAnchorAttributes } from 'svelte/elements';

  let { text, children, ...link }: HTMLAnchorAttributes & { text: string } = $props();

  const [before, linked, after] = $derived(text.split(/<a>(.*)<\/a>|{\w+}/));
</script>

{before}{#if linked}<a class="link underline" {...link}>{linked}</a>{:else}{@render children?.()}{/if}{after}
