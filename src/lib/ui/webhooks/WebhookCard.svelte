<script lang="ts">
  import Send from '@lucide/svelte/icons/send';
  import { formatAmount } from '$lib/domain/limits';
  import type { Failure } from '$lib/domain/result';
  import type { EventType, OffReason } from '$lib/domain/webhooks/events';
  import type { ListedWebhook } from '$lib/domain/webhooks/schema';
  import CopyButton from '../CopyButton.svelte';
  import Confirm from '../forms/Confirm.svelte';
  import Disclosure from '../forms/Disclosure.svelte';
  import LocalTime from '../LocalTime.svelte';
  import WorkspaceForm from '../workspaces/WorkspaceForm.svelte';
  import Deliveries from './Deliveries.svelte';
  import WebhookFields from './WebhookFields.svelte';

  interface Props {
    /** What its forms name as their workspace. */
    owner: string;
    offered: EventType[];
    webhook: ListedWebhook;
    /** One that was just made. */
    secret?: string;
    refused?: { failure: Failure; typed: Record<string, string | undefined> };
  }

  let { owner, offered, webhook, secret, refused }: Props = $props();

  const WHY_OFF: Record<OffReason, string> = {
    by_hand: '',
    failing: ', because every attempt had failed for a day',
    gone: ', because the receiver answered 410 Gone',
    untrusted: ', because the workspace lost the admin’s trust',
  };

  const heading = $props.id();
  const { id, url, events, enabled, disabledAt, disabledReason, failingSince, waiting } = $derived(webhook);
  const values = $derived({ webhook: id });
  const [status, tone] = $derived(
    failingSince || (disabledReason ?? 'by_hand') !== 'by_hand'
      ? [enabled ? 'Failing' : 'Off', 'bg-danger-pale text-danger']
      : enabled
        ? ['On', 'bg-good-pale text-good']
        : ['Off', ''],
  );

  /** After SvelteKit has dropped the focus. It brings the secret into view. */
  const takeFocus = (element: HTMLElement): void => void setTimeout(() => element.focus());
</script>

<section aria-labelledby={heading} class="card">
  <div class="p-4 text-sm">
    <div class="flex items-start justify-between gap-3">
      <h2 id={heading} class="line-clamp-3 min-w-0 font-mono font-medium break-all">{url}</h2>
      <span class={['badge shrink-0', tone]}>{status}</span>
    </div>
    <p class="mt-1 text-xs text-muted">{events.join(', ')}</p>

    {#if disabledAt && disabledReason}
      <p class="mt-3">
        Switched off on <LocalTime time={disabledAt} />{WHY_OFF[disabledReason]}. It is not told what happens
        while it is off.
      </p>
    {:else if failingSince}
      <p class="mt-3">
        Failing since <LocalTime time={failingSince} />, with {formatAmount(waiting, 'message')} waiting. After
        a day it is switched off. A test that gets through brings the retries forward.
      </p>
    {/if}

    {#if secret}
      <!-- svelte-ignore a11y_autofocus -->
      <div
        role="group"
        aria-labelledby="{heading}-secret"
        tabindex="-1"
        autofocus
        {@attach takeFocus}
        class="mt-4 scroll-my-24 rounded-xl border border-accent p-4 outline-hidden"
      >
        <h3 id="{heading}-secret" class="font-medium">Save its secret</h3>
        <p class="mt-1 text-muted">
          It is shown this once. The receiver checks each message’s signature with it.
        </p>
        <code class="mt-3 block rounded-xl bg-sunken px-4 py-3 font-mono break-all select-all">{secret}</code>
        <CopyButton text={secret} label="Copy secret" class="btn-small mt-3" />
      </div>
    {/if}

    <div class="mt-4 flex flex-wrap gap-2">
      <WorkspaceForm id={owner} action="test" {values} class="group contents">
        <button id="{heading}-test" class="btn btn-small">
          <Send size={16} />
          <span class="group-aria-busy:hidden">Send a test</span>
          <span class="hidden group-aria-busy:inline">Sending…</span>
        </button>
      </WorkspaceForm>
      <WorkspaceForm
        id={owner}
        action="toggle"
        values={{ ...values, enabled: String(!enabled) }}
        class="contents"
      >
        {#if enabled && waiting > 0}
          <Confirm
            label="Switch off"
            subject={url}
            question="This drops {formatAmount(waiting, 'waiting message')}."
          />
        {:else}
          <button id="{heading}-toggle" class="btn btn-small">Switch {enabled ? 'off' : 'on'}</button>
        {/if}
      </WorkspaceForm>
      <WorkspaceForm id={owner} action="secret" {values} class="contents">
        <Confirm
          label="Replace secret"
          subject={url}
          question="The present secret signs too for one more day, so that the receiver can change over."
        />
      </WorkspaceForm>
      <WorkspaceForm id={owner} action="remove" {values} class="contents">
        <Confirm
          label="Delete"
          subject={url}
          question="Delete the webhook, with its secret and its deliveries?"
        />
      </WorkspaceForm>
    </div>
  </div>

  <Deliveries {owner} {webhook} />

  <Disclosure title="Edit" note="Address and events" startsOpen={refused !== undefined}>
    <WorkspaceForm id={owner} action="save" {values} class="grid grid-cols-1 gap-4 p-4 pt-1">
      <WebhookFields {offered} {url} {events} {refused} />
      <button id="{heading}-save" class="btn justify-self-start">Save</button>
    </WorkspaceForm>
  </Disclosure>
</section>
