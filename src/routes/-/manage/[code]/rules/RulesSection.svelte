<!-- @component The rule editor, or the rules read-only: on a locked link, and without JavaScript. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { Failure } from '$lib/domain/result';
  import type { OwnerView } from '$lib/domain/links/responses';
  import RuleFlow from '$lib/ui/rules/RuleFlow.svelte';
  import RuleEditor from './RuleEditor.svelte';

  interface Props {
    link: OwnerView;
    /** The link's own destination as it is typed now. */
    url: string;
    zone: string;
    failure?: Failure;
  }

  let { link, url, zone, failure }: Props = $props();

  let scripted = $state(false);
  onMount(() => (scripted = true));
</script>

<section aria-labelledby="rules" class="border-t">
  <div class="p-4">
    <h2 id="rules" class="text-sm font-medium">Rules</h2>
    <p class="mt-1 text-xs text-muted">
      {#if link.locked}
        {link.rules.length > 0
          ? 'The lock has frozen these rules.'
          : 'None, and a locked link cannot get any.'}
      {:else if scripted}
        Send some visitors elsewhere. The first rule that matches wins, and everyone else goes to the
        destination above. The preview shows the rules to anyone.
      {:else}
        Editing rules needs JavaScript. Saving here leaves them as they are.
      {/if}
    </p>
  </div>
  {#if scripted && !link.locked}
    <!-- Its drafts hold dates as the zone's clocks show them. -->
    {#key zone}<RuleEditor {url} saved={link.rules} {zone} {failure} />{/key}
  {:else if link.rules.length > 0}
    <div class="px-4 pb-4"><RuleFlow url={link.originalUrl} rules={link.rules} /></div>
  {/if}
</section>
