<!-- @component A list of countries or languages: picked by name, or typed and pasted as codes. -->
<script lang="ts">
  import Field from '$lib/ui/forms/Field.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import { choicesOf, nameOf, type ChoiceKind } from '$lib/ui/rules/choices';
  import { toList } from '$lib/ui/rules/draft';

  let { kind, value = $bindable(), error }: { kind: ChoiceKind; value: string; error?: string } = $props();

  const WORDS = {
    language: { label: 'Languages', hint: 'Any of these tags, such as de, pt-BR. “de” covers de-AT too.' },
    country: { label: 'Countries', hint: 'Any of these two-letter codes, such as DE, AT.' },
  };

  const codes = $derived(toList(value));
  const choices = $derived(choicesOf(kind));
  const hint = $derived(codes.map((code) => nameOf(kind, code)).join(', ') || WORDS[kind].hint);

  /** In a closed list, every arrow key and letter is a change. Such a choice counts at Enter, or on leaving. */
  let isBrowsing = false;

  function add(list: HTMLSelectElement): void {
    const isNew = !codes.some((code) => code.toLowerCase() === list.value.toLowerCase());
    if (list.value && isNew) value = [...codes, list.value].join(', ');
    list.value = '';
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLSelectElement }): void {
    isBrowsing = !event.altKey && ![' ', 'Enter', 'F4'].includes(event.key);
    if (event.key !== 'Enter' || !event.currentTarget.value) return;
    event.preventDefault();
    add(event.currentTarget);
  }
</script>

<div class="grid gap-3 sm:grid-cols-2">
  <TextField label={WORDS[kind].label} {hint} {error} bind:value />
  <Field label="Add a {kind}">
    {#snippet children(control)}
      <select
        {...control}
        {onkeydown}
        onkeyup={() => (isBrowsing = false)}
        onpointerdown={() => (isBrowsing = false)}
        onchange={({ currentTarget }) => isBrowsing || add(currentTarget)}
        onblur={({ currentTarget }) => add(currentTarget)}
        class="input"
      >
        <option value="">Choose…</option>
        {#each choices as { code, name } (code)}<option value={code}>{name}</option>{/each}
      </select>
    {/snippet}
  </Field>
</div>
