<!-- @component Names the selected links in a form. `selectionIn` reads them on the server. -->
<script lang="ts">
  import { LINK_PREFIX, type Picked } from '$lib/domain/links/list-page';

  let { picked }: { picked: Picked } = $props();
</script>

{#if picked.all}<input type="hidden" name="all" value="on" />{/if}
{#each picked.refs as ref (ref)}<input type="hidden" name={LINK_PREFIX + ref} value="on" />{/each}
