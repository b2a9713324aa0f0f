<!-- @component Part of the edit form. It sends its rules as JSON, and only once they differ from the saved ones. -->
<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { tick, untrack } from 'svelte';
  import { LIMITS } from '$lib/domain/limits';
  import type { Failure } from '$lib/domain/result';
  import { locateFault, toDraft, toRule } from '$lib/ui/rules/draft';
  import { readyStarts } from '$lib/ui/rules/starts';
  import type { Rule } from '$lib/domain/rules/types';
  import Disclosure from '$lib/ui/forms/Disclosure.svelte';
  import Destinations from './Destinations.svelte';
  import IconButton from './IconButton.svelte';
  import RuleConditions from './RuleConditions.svelte';
  import TryOut from './TryOut.svelte';

  interface Props {
    url: string;
    saved: Rule[];
    zone: string;
    failure?: Failure;
  }

  let { url, saved, zone, failure }: Props = $props();

  let drafts = $state(untrack(() => saved.map((rule) => toDraft(rule, zone))));
  let news = $state('');
  let list: HTMLElement;
  let addButton: HTMLElement;

  const rules = $derived(drafts.map((draft) => toRule(draft, zone)));
  const json = $derived(JSON.stringify(rules));
  const savedJson = untrack(() => json);
  const fault = $derived.by(() => {
    const { field = '', message = '' } = failure ?? {};
    return untrack(() => locateFault(drafts, field, message));
  });

  /** A rule with no conditions yet starts at the button that adds one, and others at their first blank. */
  async function add(added: Rule[], advice = ''): Promise<void> {
    // Nothing after a split without conditions is ever reached, so new rules go before it.
    const catchAll = rules.findIndex((rule) => rule.split && !rule.when);
    const index = catchAll < 0 ? drafts.length : catchAll;
    drafts.splice(index, 0, ...added.map((rule) => toDraft(rule, zone)));
    news = advice;
    await tick();
    list.children[index]
      ?.querySelector<HTMLElement>(advice ? 'input:placeholder-shown' : '[aria-expanded]')
      ?.focus();
  }

  async function move(from: number, to: number, button: HTMLElement): Promise<void> {
    drafts.splice(to, 0, ...drafts.splice(from, 1));
    news = `Rule ${from + 1} is now rule ${to + 1}.`;
    await tick();
    button.focus();
  }

  async function remove(index: number): Promise<void> {
    drafts.splice(index, 1);
    news = `Rule ${index + 1} is removed.`;
    await tick();
    (list.children[index]?.querySelector('button') ?? addButton).focus();
  }
</script>

{#if json !== savedJson}<input type="hidden" name="rules" value={json} />{/if}
<div class="grid grid-cols-1 gap-3 px-4 pb-4">
  <ol bind:this={list} class={['grid grid-cols-1 gap-3', drafts.length === 0 && 'hidden']}>
    {#each drafts as draft, index (draft)}
      {@const name = `rule ${index + 1}`}
      <li>
        <div role="group" aria-label="Rule {index + 1}" class="rounded-xl border border-edge">
          <div class="flex items-center border-b py-1 pr-3 pl-3">
            <h3 class="grow text-sm font-semibold">
              Rule {index + 1}
              {#if draft.conditions.length > 1}<span class="ml-1 font-normal text-muted">
                  All must hold
                </span>{/if}
            </h3>
            <IconButton
              label="Move {name} up"
              icon={ArrowUp}
              idle={index === 0}
              onpress={(button) => move(index, index - 1, button)}
            />
            <IconButton
              label="Move {name} down"
              icon={ArrowDown}
              idle={index === drafts.length - 1}
              onpress={(button) => move(index, index + 1, button)}
            />
            <IconButton label="Remove {name}" icon={Trash} onpress={() => remove(index)} />
          </div>
          <RuleConditions bind:draft={() => draft, (next) => (drafts[index] = next)} {zone} {fault} />
          <Destinations bind:parts={draft.parts} {fault} />
        </div>
      </li>
    {/each}
  </ol>
  <p aria-live="polite" class={news ? 'text-sm text-muted' : 'sr-only'}>{news}</p>
  <div class="flex flex-wrap items-center gap-2">
    <button
      bind:this={addButton}
      type="button"
      class="btn btn-small"
      disabled={drafts.length >= LIMITS.rules}
      onclick={() => add([{}])}
    >
      <Plus size={16} /> Add a rule
    </button>
    {#each readyStarts(url, Date.now()) as start (start.name)}
      <button
        type="button"
        class="btn btn-small border-dashed shadow-none"
        disabled={drafts.length + start.rules.length > LIMITS.rules}
        onclick={() => add(start.rules, start.advice)}
      >
        {start.name}
      </button>
    {/each}
  </div>
  {#if drafts.length >= LIMITS.rules}
    <p class="text-sm text-muted">A link can have {LIMITS.rules} rules at most.</p>
  {/if}
</div>
{#if drafts.length > 0}
  <Disclosure title="Try a visitor" note="Before you save"><TryOut {url} {rules} {zone} /></Disclosure>
{/if}
