<!-- @component The groups of options that the home form and the manage form share. What only the latter shows is English. -->
<script lang="ts">
  import { page } from '$app/state';
  import type { LinkFields } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import type { OwnerView } from '$lib/domain/links/responses';
  import { t } from '$lib/ui/languages/t';
  import CheckOption from '../forms/CheckOption.svelte';
  import OptionGroup from '../forms/OptionGroup.svelte';
  import SelectOption from '../forms/SelectOption.svelte';
  import TextOption from '../forms/TextOption.svelte';

  interface Props {
    fields: LinkFields;
    failure?: Failure;
    zone: string;
    /** The hosts that a short link can have besides the default. */
    domains: string[];
    /** Null if the default is closed to this visitor. */
    defaultHost?: string | null;
    /** The link that is being edited. */
    link?: OwnerView;
  }

  let { fields = $bindable(), failure, zone, domains, defaultHost, link }: Props = $props();

  const STATUSES: [string, string][] = [
    ['', t('302 Temporary (default)')],
    ['301', t('301 Permanent')],
    ['307', t('307 Temporary, same method')],
    ['308', t('308 Permanent, same method')],
  ];

  // A link keeps its domain when the operator drops it, and the list must still be able to say so.
  const hosts = $derived([...new Set(link?.domain ? [...domains, link.domain] : domains)]);
  const hostChoices = $derived(
    [...(defaultHost === null ? [] : ['']), ...hosts].map((host): [string, string] => [
      host,
      host || (defaultHost ?? t('Default')),
    ]),
  );
  const redirectNote = $derived.by(() => {
    if (link) return `Status, ${hosts.length > 0 ? 'domain, ' : ''}path, query`;
    return hosts.length > 0 ? t('Status, domain, path, query, lock') : t('Status, path, query, lock');
  });
  const hasPassword = $derived(link?.passwordProtected ?? false);
</script>

<input type="hidden" name="zone" value={zone} />

<OptionGroup
  title={t('Access')}
  note={t('Password, start, click limit')}
  names={['password', 'remove_password', 'starts_at', 'max_clicks', 'expired_url', 'force_preview']}
  alsoSet={Number(hasPassword && !fields.password && !fields.remove_password)}
  {fields}
  {failure}
>
  <!-- Plain text: it is a password to pass on, and a password manager must not fill it in. -->
  <TextOption
    name="password"
    label={hasPassword ? 'New password' : t('Password')}
    hint={hasPassword ? 'Leave it empty to keep the current one.' : t('Visitors must enter it first.')}
    bind:fields
    {failure}
  />
  <TextOption
    name="max_clicks"
    label={t('Click limit')}
    hint={t('The link stops after so many clicks in all.')}
    placeholder={t('No limit')}
    inputmode="numeric"
    bind:fields
    {failure}
  />
  <TextOption
    name="starts_at"
    type="datetime-local"
    label={t('Starts')}
    hint={t('Time zone: {zone}', { zone: zone.replaceAll('_', ' ') })}
    bind:fields
    {failure}
  />
  <TextOption
    name="expired_url"
    label={t('After its end')}
    hint={link?.locked
      ? 'Frozen by the lock.'
      : t('Where visitors go once the link has expired or is used up.')}
    readonly={link?.locked}
    inputmode="url"
    bind:fields
    {failure}
  />
  <div class="grid content-center gap-5">
    <CheckOption
      name="force_preview"
      label={t('Always show the preview')}
      hint={t('Visitors see where it leads before they go.')}
      bind:fields
      {failure}
    />
    {#if hasPassword}
      <CheckOption
        name="remove_password"
        label="Remove the password"
        hint="Anyone with the link can follow it."
        bind:fields
        {failure}
      />
    {/if}
  </div>
</OptionGroup>

<OptionGroup
  title={t('Details')}
  note={t('Title, tags, privacy')}
  names={['title', 'tags', 'private_stats', 'listed']}
  {fields}
  {failure}
>
  <TextOption name="title" label={t('Title')} hint={t('A name to find it by.')} bind:fields {failure} />
  <TextOption name="tags" label={t('Tags')} hint={t('Separated by commas.')} bind:fields {failure} />
  <CheckOption
    name="private_stats"
    label={t('Private statistics')}
    hint={t('Only someone with a token sees the clicks.')}
    bind:fields
    {failure}
  />
  <!-- A hidden checkbox is still sent, so an edit keeps its value. -->
  <div hidden={page.data.hidden.includes('trending')}>
    <CheckOption
      name="listed"
      label={t('List publicly')}
      hint={t('The link and its title may appear in trending, unless its statistics are private.')}
      bind:fields
      {failure}
    />
  </div>
</OptionGroup>

<OptionGroup
  title={t('Redirect')}
  note={redirectNote}
  names={['redirect_status', 'domain', 'forward_path', 'forward_query', 'locked']}
  {fields}
  {failure}
>
  <div class="grid content-start gap-5">
    <SelectOption
      name="redirect_status"
      label={t('Redirect status')}
      hint={t('Browsers remember a permanent one for five minutes, which hides edits and clicks.')}
      choices={STATUSES}
      bind:fields
      {failure}
    />
    {#if hosts.length > 0 || failure?.field === 'domain'}
      <SelectOption
        name="domain"
        label={t('Domain')}
        hint={link && 'A link cannot move to or from a domain that has its own links.'}
        choices={hostChoices}
        bind:fields
        {failure}
      />
    {/if}
  </div>
  <div class="grid content-center gap-5">
    <CheckOption
      name="forward_path"
      label={t('Forward the path')}
      hint={link?.locked
        ? 'Frozen by the lock.'
        : t(
            'What follows the short link is added to the destination, or put where it says {mark}, as in {example}.',
            { mark: '{path}', example: 'example.com/?q={path}' },
          )}
      frozen={link?.locked}
      bind:fields
      {failure}
    />
    <CheckOption
      name="forward_query"
      label={t('Forward the query')}
      hint={link?.locked
        ? 'Frozen by the lock.'
        : t('A visitor’s {example} is added to the destination.', { example: '?ref=mail' })}
      frozen={link?.locked}
      bind:fields
      {failure}
    />
    {#if !link}
      <CheckOption
        name="locked"
        label={t('Lock for good')}
        hint={t('Nobody can ever change the destination, not even you.')}
        bind:fields
        {failure}
      />
    {/if}
  </div>
</OptionGroup>
