<!-- @component The page of a workspace's webhooks, or with null of the server's. -->
<script lang="ts">
  import WebhookIcon from '@lucide/svelte/icons/webhook';
  import { LIMITS } from '$lib/domain/limits';
  import type { Failure } from '$lib/domain/result';
  import { eventsFor } from '$lib/domain/webhooks/events';
  import type { ListedWebhook } from '$lib/domain/webhooks/schema';
  import { ALL_WORKSPACES } from '$lib/domain/workspaces/workspace';
  import EmptyState from '../EmptyState.svelte';
  import ActionOutcome from '../forms/ActionOutcome.svelte';
  import WorkspaceForm from '../workspaces/WorkspaceForm.svelte';
  import WebhookCard from './WebhookCard.svelte';
  import WebhookFields from './WebhookFields.svelte';

  interface Props {
    workspace: string | null;
    trusted?: boolean;
    /** Null for a member who is no owner. */
    webhooks: ListedWebhook[] | null;
    form: {
      done?: string;
      undelivered?: string;
      created?: { id: string; secret: string };
      failure?: Failure;
      typed?: Record<string, string | undefined>;
    } | null;
  }

  let { workspace, trusted = true, webhooks, form }: Props = $props();

  const owner = $derived(workspace ?? ALL_WORKSPACES);
  const offered = $derived(eventsFor(workspace));
  /** A refusal goes to the form that was sent, if that has a control for it. */
  const refused = $derived(
    form?.typed && form.failure && ['url', 'events'].includes(form.failure.field ?? '')
      ? { failure: form.failure, typed: form.typed }
      : undefined,
  );

  // A secret stays through later actions: the first thing that anyone does is send a test.
  const secrets: Record<string, string> = $state({});
  $effect.pre(() => {
    if (form?.created) secrets[form.created.id] = form.created.secret;
  });
</script>

<div class="mx-auto max-w-3xl">
  <h1 class="text-xl font-semibold">Webhooks</h1>
  <p class="mt-2 mb-6 text-muted">
    Tell another system what happens to {workspace === null
      ? 'every link on this server'
      : 'this workspace’s links'}. Each message is signed JSON, as in Standard Webhooks, and is tried for a
    day.
  </p>
  <ActionOutcome
    done={form?.done}
    error={form?.undelivered ?? (refused ? undefined : form?.failure?.message)}
  />

  <div class="grid grid-cols-1 gap-6">
    {#if webhooks === null || !trusted}
      <div class="card">
        <EmptyState
          icon={WebhookIcon}
          title={trusted ? 'For owners' : 'Not allowed yet'}
          text={trusted
            ? 'Only an owner sees and changes the workspace’s webhooks.'
            : `This workspace can use webhooks once the admin trusts it. Ask, and give its id: ${workspace}`}
        />
      </div>
    {/if}

    {#each webhooks ?? [] as webhook (webhook.id)}
      <WebhookCard
        {owner}
        {offered}
        {webhook}
        secret={form?.created?.id === webhook.id ? form.created.secret : secrets[webhook.id]}
        refused={refused?.typed.webhook === webhook.id ? refused : undefined}
      />
    {/each}

    {#if webhooks && webhooks.length >= LIMITS.webhooksPerOwner}
      <p class="text-sm text-muted">
        {LIMITS.webhooksPerOwner} webhooks are the limit. Delete one to add another.
      </p>
    {:else if webhooks && trusted}
      <WorkspaceForm id={owner} action="add" class="card grid grid-cols-1 gap-4 p-4">
        <h2 class="font-medium">Add {webhooks.length === 0 ? 'a' : 'another'} webhook</h2>
        <WebhookFields
          {offered}
          url=""
          events={offered.filter((type) => type !== 'links.clicked')}
          refused={refused?.typed.sent === 'add' ? refused : undefined}
        />
        <button class="btn btn-primary justify-self-start">Add webhook</button>
      </WorkspaceForm>
    {/if}
  </div>
</div>
