<!-- @component What the form made. The home page loads it on demand. -->
<script lang="ts">
  import { applyAction } from '$app/forms';
  import { invalidateAll } from '$app/navigation';
  import { page } from '$app/state';
  import type { Shortened } from '$lib/domain/links/pasted-rows';
  import BulkResult from './BulkResult.svelte';
  import { describeResult } from './result-words';
  import ResultCard from './ResultCard.svelte';

  let { link, items, csv = '', workspace = '' }: Shortened & { workspace?: string } = $props();

  const first = $derived(link ?? items?.find((item) => item.success)?.data);

  /** The footer's switch would load a new page, and the tokens are shown only on this one. */
  async function switchLanguageInPlace(event: SubmitEvent): Promise<void> {
    const { submitter: button } = event;
    if (!(button instanceof HTMLButtonElement) || button.name !== 'language') return;
    event.preventDefault();
    button.form?.hidePopover();
    const { form: data } = page;
    const body = new URLSearchParams({ language: button.value });
    if (!(await fetch(button.formAction, { method: 'POST', body, redirect: 'manual' }).catch(() => null)))
      return;
    await invalidateAll();
    await applyAction({ type: 'success', status: 200, data });
  }
</script>

<svelte:document onsubmit={switchLanguageInPlace} />

<p class="mt-2 mb-8 text-center text-balance text-muted">{first && describeResult(first, !link)}</p>
{#if link}<ResultCard {link} {workspace} />{:else if items}<BulkResult {items} {csv} {workspace} />{/if}
