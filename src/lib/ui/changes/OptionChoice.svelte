<!-- @component Chooses one option. CSS shows its control, so that it works without JavaScript. -->
<script lang="ts">
  import type { FieldName, LinkFields } from '$lib/domain/links/link-fields';
  import SelectField from '../forms/SelectField.svelte';
  import TextOption from '../forms/TextOption.svelte';
  import ExpiryField from '../links/ExpiryField.svelte';
  import { visitorZone } from '../visitor-zone.svelte';

  let {
    fields = $bindable(),
    chosen,
    hosts,
  }: { fields: LinkFields; chosen?: string; hosts: string[] } = $props();

  type Control = { name: FieldName; label: string; hint?: string; choices?: [string, string][] };

  const zone = visitorZone();
  const choices: Control['choices'] = [
    ['on', 'On'],
    ['', 'Off'],
  ];
  const same = (value: string): [string, string] => [value, value];
  const controls: Control[] = $derived([
    { name: 'ttl_seconds', label: 'Expiry' },
    { name: 'starts_at', label: 'Start', hint: `Empty starts them now. Time zone: ${zone.name}` },
    { name: 'max_clicks', label: 'Click limit', hint: 'Empty removes the limit.' },
    {
      name: 'expired_url',
      label: 'After its end',
      hint: 'Where late visitors go. Empty tells them that the link has ended.',
    },
    { name: 'password', label: 'Password', hint: 'Empty removes the password.' },
    { name: 'title', label: 'Title', hint: 'Empty removes the title.' },
    { name: 'tags', label: 'Tags', hint: 'Separated by commas. They replace each link’s own.' },
    { name: 'redirect_status', label: 'Redirect status', choices: ['302', '301', '307', '308'].map(same) },
    { name: 'force_preview', label: 'Always show the preview', choices },
    { name: 'private_stats', label: 'Private statistics', choices },
    { name: 'listed', label: 'List publicly', choices },
    { name: 'forward_path', label: 'Forward the path', choices },
    { name: 'forward_query', label: 'Forward the query', choices },
    ...(hosts.length > 1 ? [{ name: 'domain' as const, label: 'Domain', choices: hosts.map(same) }] : []),
  ]);
</script>

<input type="hidden" name="zone" value={zone.name} />
<fieldset class="grid min-w-0 grid-cols-1 gap-1">
  <legend class="label mb-2">Option</legend>
  {#each controls as { name, label, hint, choices } (name)}
    <div class="group/option">
      <label class="flex items-center gap-3 py-1.5 text-sm">
        <input type="radio" name="option" value={name} checked={name === chosen} required class="size-4" />
        {label}
      </label>
      <div class="hidden py-2 pl-7 group-has-[[name=option]:checked]/option:block">
        {#if name === 'ttl_seconds'}
          <ExpiryField
            bind:choice={fields.ttl_seconds}
            bind:time={fields.expires_at}
            zone={zone.name}
            defaultTtlSeconds={null}
          />
        {:else if choices}
          <SelectField
            {name}
            label="Set it to"
            {choices}
            value={name === chosen ? fields[name] : undefined}
          />
        {:else}
          <TextOption
            {name}
            label="Set it to"
            {hint}
            type={name === 'starts_at' ? 'datetime-local' : 'text'}
            bind:fields
          />
        {/if}
      </div>
    </div>
  {/each}
</fieldset>
