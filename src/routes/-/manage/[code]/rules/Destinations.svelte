<!-- @component Where a rule leads: one destination, or a split with weights. -->
<script lang="ts">
  import Split from '@lucide/svelte/icons/split';
  import X from '@lucide/svelte/icons/x';
  import { tick } from 'svelte';
  import { LIMITS } from '$lib/domain/limits';
  import { messageAt, shareOf, type PartDraft, type RuleFault } from '$lib/ui/rules/draft';
  import IconButton from './IconButton.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';

  let { parts = $bindable(), fault }: { parts: PartDraft[]; fault?: RuleFault } = $props();

  let list: HTMLElement;
  const isSplit = $derived(parts.length > 1);

  async function change(next: PartDraft[], focusIndex: number): Promise<void> {
    parts = next;
    await tick();
    list.children[Math.min(focusIndex, parts.length - 1)]?.querySelector('input')?.focus();
  }
</script>

<div bind:this={list} class="grid gap-4 border-t p-3">
  {#each parts as part, index (part)}
    {@const letter = String.fromCharCode(65 + index)}
    <div class="flex flex-wrap items-start gap-x-2 gap-y-3">
      <div class="min-w-0 grow basis-64">
        <TextField
          label={isSplit ? `Send share ${letter} to` : 'Send to'}
          inputmode="url"
          placeholder="https://"
          bind:value={part.url}
          error={messageAt(fault, part, 'url')}
        />
      </div>
      {#if isSplit}
        <div class="w-28">
          <TextField
            label="Weight {letter}"
            type="number"
            min="1"
            max={LIMITS.splitWeight}
            required
            bind:value={part.weight}
            error={messageAt(fault, part, 'weight')}
          />
        </div>
        <div class="mt-8 flex items-center gap-1 max-sm:grow max-sm:justify-between">
          <span class="w-14 text-center text-sm font-medium">{shareOf(part, parts)}</span>
          <IconButton
            label="Remove share {letter}"
            icon={X}
            onpress={() => change(parts.toSpliced(index, 1), index)}
          />
        </div>
      {/if}
    </div>
  {/each}
  {#if parts.length < LIMITS.splitParts}
    <button
      type="button"
      class="btn btn-small justify-self-start"
      onclick={() => change([...parts, { url: '', weight: 1 }], parts.length)}
    >
      <Split size={16} />
      {isSplit ? 'Add a share' : 'Split the visitors'}
    </button>
  {/if}
</div>
