<!-- @component Says which links a form is about. -->
<script lang="ts">
  import { formatAmount } from '$lib/domain/limits';
  import { filterOf, type Picked, type View } from '$lib/domain/links/list-page';

  let { picked, view }: { picked: Picked; view: View } = $props();

  const filter = $derived(
    Object.entries(filterOf(view))
      .map(([name, value]) => `${name} “${value}”`)
      .join(', '),
  );
</script>

<p class="text-sm wrap-anywhere text-muted">
  For {#if !picked.all}{formatAmount(picked.refs.length, 'selected link')}{:else if filter}all links that
    match the {filter}{:else}all links{/if}.
</p>
