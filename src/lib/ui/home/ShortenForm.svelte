<script lang="ts">
  import type { SubmitFunction } from '@sveltejs/kit';
  import { untrack } from 'svelte';
  import { enhance } from '$app/forms';
  import { errorOf, fieldAtFault, type LinkFields } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import AsToast from '$lib/ui/AsToast.svelte';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import { t } from '$lib/ui/languages/t';
  import ExpiryField from '$lib/ui/links/ExpiryField.svelte';
  import Disclosure from '$lib/ui/forms/Disclosure.svelte';
  import LinkOptions from '$lib/ui/links/LinkOptions.svelte';
  import { submission } from '$lib/ui/forms/submission.svelte';
  import TextOption from '$lib/ui/forms/TextOption.svelte';
  import { visitorZone } from '$lib/ui/visitor-zone.svelte';
  import UrlField from './UrlField.svelte';
  import UtmBuilder from './UtmBuilder.svelte';

  interface Props {
    /** What the form starts with: blanks, a share, or what a refused form held. */
    typed: LinkFields;
    failure?: Failure;
    /** The id of the one that the page says links go into. */
    workspace?: string;
    defaultTtlSeconds: number | null;
    domains: string[];
    defaultHost: string | null;
  }

  let { typed, failure, workspace, defaultTtlSeconds, domains, defaultHost }: Props = $props();

  const NOT_COUNTED = ['url', 'zone', 'expires_at'];

  let fields = $state(untrack(() => ({ ...typed })));
  const zone = visitorZone();
  const request = submission();

  const atFault = $derived(fieldAtFault(failure, fields));
  const optionAtFault = $derived(atFault !== undefined && atFault !== 'url');
  const setCount = $derived(
    Object.entries(fields).filter(([name, value]) => value !== '' && !NOT_COUNTED.includes(name)).length,
  );
  const isNested = $derived(/[^/]\/[^/]/.test(fields.customAlias));

  const submit: SubmitFunction = async (input) => {
    if (isNested && !fields.parent_token) {
      // Without that script the server says which token it needs.
      const saved = await import('./parent-token').catch(() => null);
      input.formData.set('parent_token', saved?.parentToken(fields.customAlias, fields.domain) ?? '');
    }
    return request.submit(input);
  };
</script>

<form method="POST" use:enhance={submit} aria-busy={request.sending} class="card">
  <FormKey />
  <input type="hidden" name="workspace" value={workspace} />
  <div class="p-4">
    <UrlField
      bind:value={fields.url}
      error={errorOf(failure, 'url')}
      autofocus={!optionAtFault}
      sending={request.sending}
    />
    {#if failure && !atFault}
      <AsToast kind="failure" message={failure.message}><ErrorText message={failure.message} /></AsToast>
    {/if}
  </div>

  <Disclosure
    title={t('Options')}
    note={t('Alias, expiry and more')}
    {setCount}
    startsOpen={setCount > 0 || optionAtFault}
  >
    <div class="grid gap-6 px-4 pt-2 pb-5">
      <TextOption
        name="customAlias"
        label={t('Alias')}
        hint={t(
          'The end of the short link. Up to 200 letters, digits, emoji and - _ . ~ @ +, in up to 8 parts with / between. Empty gives a random code.',
        )}
        placeholder="spring-menu"
        class="font-mono"
        bind:fields
        {failure}
      />
      {#if isNested}
        <TextOption
          name="parent_token"
          label={t('Token of the link above')}
          hint={t(
            'A place under a link, such as menu/drinks under menu, takes its manage token. One saved in this browser is sent for you.',
          )}
          bind:fields
        />
      {/if}
      <ExpiryField
        bind:choice={fields.ttl_seconds}
        bind:time={fields.expires_at}
        zone={zone.name}
        choiceError={errorOf(failure, 'ttl_seconds')}
        timeError={errorOf(failure, 'expires_at')}
        {defaultTtlSeconds}
      />
    </div>
    <LinkOptions bind:fields {failure} zone={zone.name} {domains} {defaultHost} />
    <UtmBuilder bind:fields {failure} />
  </Disclosure>
</form>
