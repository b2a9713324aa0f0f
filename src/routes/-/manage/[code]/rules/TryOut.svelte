<script lang="ts">
  import { untrack } from 'svelte';
  import { choicesOf } from '$lib/ui/rules/choices';
  import { MADE_UP_DEVICES, tryOut, type MadeUpVisitor } from '$lib/ui/rules/try-out';
  import type { Rule } from '$lib/domain/rules/types';
  import { toWallClock } from '$lib/ui/links/shown-fields';
  import { isoTime } from '$lib/domain/time';
  import Field from '$lib/ui/forms/Field.svelte';
  import RuleFlow from '$lib/ui/rules/RuleFlow.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';

  let { url, rules, zone }: { url: string; rules: Rule[]; zone: string } = $props();

  // The id of no form. These controls are thus not the edit form's, and Enter in one does not save.
  const form = $props.id();

  const visitor: MadeUpVisitor = $state({
    time: untrack(() => toWallClock(isoTime(Date.now()), zone)),
    device: 'iPhone',
    language: 'en',
    country: '',
    referrer: '',
    header: '',
    query: '',
    drawPercent: 0,
  });
  const tried = $derived(tryOut({ url, rules }, visitor, zone));
</script>

<section aria-label="Try a visitor" class="grid grid-cols-1 gap-4 p-4 pt-1">
  <div class="grid gap-4 sm:grid-cols-2">
    <TextField
      {form}
      label="Time of the visit"
      hint="In {zone} time."
      type="datetime-local"
      bind:value={visitor.time}
    />
    <Field label="Their device">
      {#snippet children(control)}
        <select {...control} {form} bind:value={visitor.device} class="input">
          {#each MADE_UP_DEVICES as device (device)}<option>{device}</option>{/each}
        </select>
      {/snippet}
    </Field>
    <TextField
      {form}
      label="Their language"
      placeholder="e.g. de-AT"
      list="{form}-language"
      bind:value={visitor.language}
    />
    <TextField
      {form}
      label="Their country"
      placeholder="e.g. DE"
      list="{form}-country"
      bind:value={visitor.country}
    />
    {#each ['language', 'country'] as const as kind (kind)}
      <datalist id="{form}-{kind}">
        {#each choicesOf(kind) as { code, name } (code)}<option value={code}>{name}</option>{/each}
      </datalist>
    {/each}
    <TextField
      {form}
      label="They come from"
      placeholder="e.g. news.example.com"
      bind:value={visitor.referrer}
    />
    <TextField {form} label="Their query" placeholder="e.g. ref=poster" bind:value={visitor.query} />
    <TextField {form} label="A header they send" placeholder="Name: value" bind:value={visitor.header} />
    {#if rules.some((rule) => rule.split)}
      <Field label="Their place in a split">
        {#snippet children(control)}
          <input
            {...control}
            {form}
            type="range"
            max="99"
            bind:value={visitor.drawPercent}
            class="h-10 w-full"
          />
        {/snippet}
      </Field>
    {/if}
  </div>
  <p aria-live="polite" class="rounded-lg bg-sunken p-3 text-sm wrap-anywhere">
    {#if tried.ok}This visitor goes to <strong class="font-medium">
        {tried.value.choice.url}
      </strong>{:else}{tried.message}{/if}
  </p>
  {#if tried.ok}
    {@const { choice, ...flow } = tried.value}
    <RuleFlow {...flow} matchedRule={choice.matchedRule} destination={choice.url} isMadeUp />
  {/if}
</section>
