<!-- @component Gives moved links their new addresses, as one change that its message offers to undo. -->
<script lang="ts">
  import { enhance } from '$app/forms';
  import type { Picked } from '$lib/domain/links/list-page';
  import SelectionFields from '../SelectionFields.svelte';
  import type { Browsing } from './browsing.svelte';
  import { inPlace } from './in-place';

  let { picked, browse }: { picked: Picked; browse: Browsing } = $props();

  /** The button is gone once it has done its work. */
  const focusHeading = (): void => document.querySelector('h1')?.focus({ preventScroll: true });
</script>

<form method="POST" action={browse.action('change')} use:enhance={inPlace(focusHeading)} class="shrink-0">
  <input type="hidden" name="action" value="useMoved" />
  <SelectionFields {picked} />
  <button class="btn btn-small">Use the new address{picked.all ? ' for all' : ''}</button>
</form>
