<!-- @component A webhook's latest attempts with their answers. Each message can be sent again. -->
<script lang="ts">
  import { invalidateAll } from '$app/navigation';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import type { DeliveryView, ListedWebhook } from '$lib/domain/webhooks/schema';
  import Disclosure from '../forms/Disclosure.svelte';
  import LocalTime from '../LocalTime.svelte';
  import WorkspaceForm from '../workspaces/WorkspaceForm.svelte';

  let { owner, webhook }: { owner: string; webhook: ListedWebhook } = $props();

  const SHOWN = 4;
  const { deliveries } = $derived(webhook);

  /** Only a message's latest attempt says what comes next. */
  const isAwaited = ({ id, messageId }: DeliveryView): boolean =>
    webhook.waiting > 0 && deliveries.find((each) => each.messageId === messageId)?.id === id;
</script>

{#snippet list(shown: DeliveryView[])}
  <ol class="text-sm">
    {#each shown as delivery (delivery.id)}
      {@const { id, at, event, attempt, delivered, status, answer, error, durationMs, nextAttemptAt } =
        delivery}
      <li class="flex items-start justify-between gap-3 px-4 pb-3">
        <div class="min-w-0">
          <p class="flex flex-wrap items-center gap-x-2 gap-y-1">
            <span
              class={['badge py-0.5', delivered ? 'bg-good-pale text-good' : 'bg-danger-pale text-danger']}
            >
              {status ?? 'No answer'}
            </span>
            <span class="font-mono">{event}</span>
          </p>
          <p class="mt-1 text-xs text-muted">
            <LocalTime time={at} /> · {formatCount(durationMs)} ms
            {#if attempt !== 1}· {attempt === null ? 'by hand' : `attempt ${attempt}`}{/if}
            {#if nextAttemptAt && isAwaited(delivery)}· next <LocalTime time={nextAttemptAt} />{/if}
          </p>
          {#if error && (status ?? 0) < 400}<p class="mt-1 text-xs wrap-anywhere">{error}</p>{/if}
          {#if answer.trim()}
            <p class="mt-1 font-mono text-xs wrap-anywhere text-muted"><bdi>{answer}</bdi></p>
          {/if}
        </div>
        {#if delivery.canResend}
          <button
            id="resend-{id}"
            name="delivery"
            value={id}
            class="btn btn-small group-aria-busy:opacity-60"
          >
            Send again<span class="sr-only">: {event}</span>
          </button>
        {/if}
      </li>
    {/each}
  </ol>
{/snippet}

<div class="flex items-center justify-between gap-3 border-t px-4 py-3 text-sm">
  <h3 class="font-medium">{deliveries.length === 0 ? 'No deliveries yet' : 'Latest deliveries'}</h3>
  <button type="button" onclick={invalidateAll} class="link min-h-6 cursor-pointer noscript:hidden">
    Refresh
  </button>
</div>
<WorkspaceForm id={owner} action="resend" values={{ webhook: webhook.id }} class="group">
  {#if deliveries.length > 0}{@render list(deliveries.slice(0, SHOWN))}{/if}
  {#if deliveries.length > SHOWN}
    <Disclosure title="Earlier" note={formatAmount(deliveries.length - SHOWN, 'attempt')}>
      {@render list(deliveries.slice(SHOWN))}
    </Disclosure>
  {/if}
</WorkspaceForm>
