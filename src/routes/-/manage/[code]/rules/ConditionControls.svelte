<script lang="ts">
  import { messageAt, type RuleDraft, type RuleFault } from '$lib/ui/rules/draft';
  import type { ConditionName } from '$lib/domain/rules/types';
  import Chips from './Chips.svelte';
  import CodePicker from './CodePicker.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';

  interface Props {
    name: ConditionName;
    draft: RuleDraft;
    zone: string;
    fault?: RuleFault;
  }

  let { name, draft = $bindable(), zone, fault }: Props = $props();

  const DAYS = { mon: 'Mon', tue: 'Tue', wed: 'Wed', thu: 'Thu', fri: 'Fri', sat: 'Sat', sun: 'Sun' };
  const DEVICES = {
    ios: 'iOS',
    android: 'Android',
    windows: 'Windows',
    macos: 'macOS',
    linux: 'Linux',
    mobile: 'Any mobile',
    desktop: 'Any desktop',
  };

  const errorAt = (control: string): string | undefined => messageAt(fault, draft, control);
</script>

{#if name === 'after' || name === 'before'}
  <TextField
    label={name === 'after' ? 'From this date on' : 'Until this date'}
    hint="In {zone} time."
    type="datetime-local"
    max="9999-12-31T23:59"
    required
    bind:value={draft[name].local}
    error={errorAt(name)}
  />
{:else if name === 'time'}
  <div class="grid gap-3 sm:grid-cols-2">
    <TextField
      label="Daily from"
      type="time"
      required
      bind:value={draft.time.from}
      error={errorAt('time.from')}
    />
    <TextField
      label="Daily until"
      hint="It may pass midnight."
      type="time"
      required
      bind:value={draft.time.to}
      error={errorAt('time.to')}
    />
  </div>
{:else if name === 'weekday'}
  <Chips legend="Weekdays" labels={DAYS} bind:chosen={draft.weekday} error={errorAt(name)} />
{:else if name === 'device'}
  <Chips legend="Devices" labels={DEVICES} bind:chosen={draft.device} error={errorAt(name)} />
{:else if name === 'header'}
  <div class="grid gap-3 sm:grid-cols-2">
    <TextField label="Header name" bind:value={draft.header.name} error={errorAt('header.name')} />
    <TextField
      label="Header contains"
      hint="Case is ignored."
      bind:value={draft.header.contains}
      error={errorAt('header.contains')}
    />
  </div>
{:else if name === 'query'}
  <div class="grid gap-3 sm:grid-cols-2">
    <TextField label="Query parameter" bind:value={draft.query.name} error={errorAt('query.name')} />
    {#if !draft.query.anyValue}
      <TextField label="Parameter equals" bind:value={draft.query.equals} error={errorAt('query.equals')} />
    {/if}
    <label class="col-span-full flex items-center gap-2 text-sm">
      <input type="checkbox" bind:checked={draft.query.anyValue} class="size-4" /> Any value will do
    </label>
  </div>
{:else if name === 'country' || name === 'language'}
  <CodePicker kind={name} bind:value={draft[name]} error={errorAt(name)} />
{:else}
  <TextField
    label="Referrers"
    hint="Any of these domains or their subdomains, such as example.com, example.org."
    bind:value={draft.referrer}
    error={errorAt(name)}
  />
{/if}
