<!-- @component Disable or enable, lock and delete. The last two reveal a question, which needs no JavaScript. -->
<script lang="ts">
  import { enhance } from '$app/forms';
  import { formatAmount } from '$lib/domain/limits';
  import type { ManageAction } from '$lib/domain/links/link-fields';
  import type { OwnerView } from '$lib/domain/links/responses';
  import type { Versions } from '$lib/domain/links/settings';
  import type { Submission } from '$lib/ui/forms/submission.svelte';
  import Disclosure from '$lib/ui/forms/Disclosure.svelte';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import { actionPath, labelOf, nameOf } from '$lib/ui/links/link-paths';

  interface Props {
    link: OwnerView & Versions;
    token: string;
    request: Submission;
    trashDays: number;
  }

  let { link, token, request, trashDays }: Props = $props();

  const frozenRules = $derived.by(() => {
    const count = link.rules.length;
    if (count === 0) return ', with no rules';
    return count === 1 ? ' and its rule, as last saved' : ` and its ${count} rules, as last saved`;
  });
</script>

{#snippet control(action: ManageAction, text: string, button: string, classes = '')}
  <form
    method="POST"
    action={actionPath(action)}
    use:enhance={request.submit}
    class="flex flex-col gap-3 p-4 sm:flex-row sm:items-center sm:justify-between sm:gap-6"
  >
    <!-- The others do the same each time, and stay on the page to be used again. -->
    {#if action === 'delete'}<FormKey />{/if}
    <input type="hidden" name="token" value={token} />
    <input type="hidden" name="seen" value={link.seen} />
    <p class="min-w-0 text-sm wrap-anywhere">{text}</p>
    <button class={['btn', classes]}>{button}</button>
  </form>
{/snippet}

<section aria-label="Disable, lock or delete" class="card">
  <!-- One form for both, so that its button keeps the focus. -->
  {@render control(
    link.enabled ? 'disable' : 'enable',
    link.enabled
      ? 'Switch the link off for a while. It keeps its address and its clicks.'
      : 'The link is switched off.',
    link.enabled ? 'Disable' : 'Enable',
  )}
  {#if !link.locked}
    <Disclosure title="Lock…" note="Freeze destination and rules">
      {@render control(
        'lock',
        `Lock this link to ${link.originalUrl}${frozenRules}? Nobody can undo it, not even you. You can still disable or delete the link.`,
        'Yes, lock for good',
        'btn-danger',
      )}
    </Disclosure>
  {/if}
  <Disclosure title="Delete…" note="Remove it and its statistics">
    {@render control(
      'delete',
      trashDays > 0
        ? `Delete ${labelOf(nameOf(link))}? Visitors get “not found” at once. You can undo this from the trash for ${formatAmount(trashDays, 'day')}.`
        : `Delete ${labelOf(nameOf(link))} and all its statistics? This cannot be undone, and ${link.locked || link.state === 'banned' ? 'its code is never given out again' : link.workspace ? 'its code stays this workspace’s' : 'someone else may then take its code'}.`,
      'Yes, delete',
      'btn-danger',
    )}
  </Disclosure>
</section>
