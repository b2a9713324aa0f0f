<!-- @component A webhook's address and events. After a refusal they hold what was typed. -->
<script lang="ts">
  import type { Failure } from '$lib/domain/result';
  import { EVENT_WORDS, type EventType } from '$lib/domain/webhooks/events';
  import ErrorText from '../forms/ErrorText.svelte';
  import TextField from '../forms/TextField.svelte';
  import { untrack } from 'svelte';

  interface Props {
    offered: EventType[];
    url: string;
    events: EventType[];
    refused?: { failure: Failure; typed: Record<string, string | undefined> };
  }

  let { offered, url, events, refused }: Props = $props();

  const id = $props.id();
  // Read once, so that an action elsewhere on the page takes nothing away that is being typed.
  let receiver = $state(untrack(() => refused?.typed.receiver ?? url));
  const chosen = $state(
    untrack(() =>
      Object.fromEntries(
        offered.map((type) => [type, refused ? type in refused.typed : events.includes(type)]),
      ),
    ),
  );
  const errorOf = (field: string): string | undefined =>
    refused?.failure.field === field ? refused.failure.message : undefined;
  const eventsError = $derived(errorOf('events'));
</script>

<TextField
  label="Receiver’s URL"
  name="receiver"
  inputmode="url"
  placeholder="https://example.com/hooks/shrink"
  bind:value={receiver}
  error={errorOf('url')}
  required
/>
<fieldset class="min-w-0">
  <legend class="label">Events</legend>
  <div class="mt-2 grid grid-cols-1 gap-x-4 gap-y-2 sm:grid-cols-2">
    {#each offered as type (type)}
      <label class="flex cursor-pointer gap-3">
        <input
          type="checkbox"
          name={type}
          bind:checked={chosen[type]}
          aria-invalid={eventsError ? true : undefined}
          aria-describedby={eventsError ? id : undefined}
          class="mt-0.5 size-4 shrink-0"
        />
        <span>
          <span class="block font-mono text-sm">{type}</span>
          <span class="block text-xs text-muted">{EVENT_WORDS[type]}</span>
        </span>
      </label>
    {/each}
  </div>
  {#if eventsError}<ErrorText {id} message={eventsError} />{/if}
</fieldset>
