<!-- @component Makes and revokes the links that open this report. Each is a reporter's key. -->
<script lang="ts">
  import Share2 from '@lucide/svelte/icons/share-2';
  import { page } from '$app/state';
  import { askedIn } from '$lib/domain/statistics/periods';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import ActionOutcome from '$lib/ui/forms/ActionOutcome.svelte';
  import Confirm from '$lib/ui/forms/Confirm.svelte';
  import SelectField from '$lib/ui/forms/SelectField.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import { toSearch } from '$lib/ui/statistics/query';
  import { LIFETIMES } from '$lib/ui/workspaces/lifetimes';
  import WorkspaceForm from '$lib/ui/workspaces/WorkspaceForm.svelte';
  import type { ActionData, PageData } from './$types';

  interface Props {
    scope: PageData['scope'];
    shares: NonNullable<PageData['shares']>;
    form: ActionData;
  }

  let { scope, shares, form }: Props = $props();

  const { workspace: id, tag = '' } = $derived(scope);
  const query = $derived(
    Object.fromEntries(new URLSearchParams(toSearch({ ...scope, ...askedIn(page.url.searchParams) }))),
  );
  const nameError = $derived(form?.failure?.field === 'name' ? form.failure.message : undefined);

  /** The page is drawn anew after an action, which drops the focus. */
  const takeFocus = (element: HTMLElement): void => void setTimeout(() => element.focus());
</script>

<details {...form ? { open: true } : {}} class="min-w-0 sm:open:basis-full print:hidden">
  <summary class="btn btn-small list-none [&::-webkit-details-marker]:hidden">
    <Share2 size={16} /> Share
  </summary>
  <section aria-label="Share this report" class="card mt-3 text-sm">
    <div class="p-4">
      <ActionOutcome done={form?.done} error={nameError ? undefined : form?.failure?.message} />
      <p class="wrap-anywhere text-muted">
        Whoever has the link sees the statistics, titles and public destinations of
        {#if tag}the links tagged “<bdi>{tag}</bdi>”{:else}all links in this workspace{/if}, for any period
        and domain, and nothing else.
      </p>
      {#if form?.issued}
        <div
          role="group"
          aria-label="The new link"
          tabindex="-1"
          {@attach takeFocus}
          class="mt-3 rounded-xl bg-sunken p-3 outline-hidden"
        >
          <p class="font-medium">Copy this link now. It is shown this once.</p>
          <code class="mt-2 block font-mono text-xs break-all select-all">{form.issued.invitation}</code>
          <CopyButton text={form.issued.invitation} label="Copy link" class="btn-small mt-3" />
        </div>
      {/if}
    </div>
    <WorkspaceForm
      {id}
      {query}
      action="share"
      values={{ role: 'reporter', tag }}
      class="grid items-start gap-x-4 gap-y-3 px-4 pb-4 sm:grid-cols-[2fr_1fr_auto]"
    >
      <TextField
        label="Who is it for?"
        name="key_name"
        value={form?.typed?.key_name ?? ''}
        error={nameError}
        placeholder="A client, or the board"
        required
      />
      <SelectField label="Expires" name="lifetime" choices={LIFETIMES} value={form?.typed?.lifetime} />
      <button class="btn btn-primary sm:mt-7">Create link</button>
    </WorkspaceForm>
    {#each shares as { id: keyId, name, expiresAt, lastUsedAt, isExpired } (keyId)}
      <WorkspaceForm
        {id}
        {query}
        action="revoke"
        values={{ key_id: keyId }}
        class="flex flex-wrap items-center gap-3 border-t p-4"
      >
        <div class="min-w-0 grow basis-40">
          <p class="font-medium wrap-anywhere"><bdi>{name}</bdi></p>
          <p class="mt-1 text-xs text-muted">
            {#if lastUsedAt}Last opened <LocalTime time={lastUsedAt} />{:else}Never opened{/if} ·
            {#if expiresAt}{isExpired ? 'Expired' : 'Valid until'} <LocalTime time={expiresAt} />{:else}Never
              expires{/if}
          </p>
        </div>
        <Confirm
          label="Revoke"
          subject={name}
          question="The link for “{name}” stops at once, in every browser."
        />
      </WorkspaceForm>
    {/each}
  </section>
</details>
