<!-- @component When a rule applies: its conditions, and the buttons that add more. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { tick } from 'svelte';
  import {
    CONDITION_LABELS,
    CONDITION_NAMES,
    messageAt,
    readsClock,
    withConditions,
    type RuleDraft,
    type RuleFault,
  } from '$lib/ui/rules/draft';
  import type { ConditionName } from '$lib/domain/rules/types';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import ConditionControls from './ConditionControls.svelte';
  import IconButton from './IconButton.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';

  let { draft = $bindable(), zone, fault }: { draft: RuleDraft; zone: string; fault?: RuleFault } = $props();

  const id = $props.id();
  let list: HTMLElement;
  let opener: HTMLElement | undefined = $state();
  let choosing = $state(false);

  const unused = $derived(CONDITION_NAMES.filter((name) => !draft.conditions.includes(name)));
  const zoneAfter = $derived(draft.conditions.findLast((name) => readsClock([name])));
  const ruleError = $derived(messageAt(fault, draft, ''));

  async function add(name: ConditionName): Promise<void> {
    Object.assign(draft, withConditions(draft, [...draft.conditions, name], zone));
    choosing = false;
    await tick();
    list.children[draft.conditions.length - 1]?.querySelector('input')?.focus();
  }

  async function remove(index: number): Promise<void> {
    Object.assign(draft, withConditions(draft, draft.conditions.toSpliced(index, 1), zone));
    await tick();
    opener?.focus();
  }
</script>

{#snippet zoneControl()}
  <TextField
    label="Time zone"
    placeholder="UTC"
    list="{id}-zones"
    bind:value={draft.zone}
    error={messageAt(fault, draft, 'zone')}
  />
  <datalist id="{id}-zones">
    {#each Intl.supportedValuesOf('timeZone') as name (name)}<option value={name}></option>{/each}
  </datalist>
{/snippet}

<div bind:this={list} class="grid gap-4 p-3">
  {#each draft.conditions as name, index (name)}
    <div class="relative min-w-0">
      <ConditionControls {name} bind:draft {zone} {fault} />
      {#if name === zoneAfter}<div class="mt-3">{@render zoneControl()}</div>{/if}
      <div class="absolute -top-2 right-0">
        <IconButton
          label="Remove the condition “{CONDITION_LABELS[name]}”"
          icon={X}
          onpress={() => remove(index)}
        />
      </div>
    </div>
  {:else}
    <p class="text-sm text-muted">
      {draft.parts.length > 1
        ? 'For every visitor who gets this far. No later rule is reached.'
        : 'Add a condition, or split the visitors.'}
    </p>
  {/each}
  {#if unused.length > 0}
    <button
      bind:this={opener}
      type="button"
      class="btn btn-small justify-self-start"
      aria-expanded={choosing}
      onclick={() => (choosing = !choosing)}
    >
      <Plus size={16} /> Add a condition
    </button>
  {/if}
  {#if choosing}
    <div role="group" aria-label="Conditions to add" class="flex flex-wrap gap-2 rounded-lg bg-sunken p-2">
      {#each unused as name (name)}
        <button type="button" class="btn btn-small" onclick={() => add(name)}>
          {CONDITION_LABELS[name]}
        </button>
      {/each}
    </div>
  {/if}
  {#if ruleError}
    <div tabindex="-1" class="-mt-2 outline-hidden" {@attach (element) => element.focus()}>
      <ErrorText message={ruleError} />
    </div>
  {/if}
</div>
