<script lang="ts">
  import { untrack } from 'svelte';
  import { enhance } from '$app/forms';
  import {
    errorOf,
    SHOWN_PREFIX,
    type FieldName,
    type LinkFields,
    type ManageAnswer,
  } from '$lib/domain/links/link-fields';
  import type { Failure } from '$lib/domain/result';
  import type { OwnerView } from '$lib/domain/links/responses';
  import type { Versions } from '$lib/domain/links/settings';
  import { toShownFields, type FormLayout } from '$lib/ui/links/shown-fields';
  import type { Submission } from '$lib/ui/forms/submission.svelte';
  import { warnBeforeLeaving } from '$lib/ui/forms/warn-before-leaving';
  import ExpiryField from '$lib/ui/links/ExpiryField.svelte';
  import LinkOptions from '$lib/ui/links/LinkOptions.svelte';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import TextOption from '$lib/ui/forms/TextOption.svelte';
  import { actionPath, nameOf } from '$lib/ui/links/link-paths';
  import RulesSection from './rules/RulesSection.svelte';

  interface Props {
    link: OwnerView & Versions;
    token: string;
    zone: string;
    domains: string[];
    layout: FormLayout;
    request: Submission;
    draft?: ManageAnswer['draft'];
    failure?: Failure;
  }

  let { link, token, zone, domains, layout, request, draft, failure }: Props = $props();

  const shown = $state(untrack(() => draft?.shown ?? toShownFields(layout, link, zone)));
  let fields = $state(untrack(() => ({ ...(draft?.fields ?? shown) })));
  let seen = $state(untrack(() => draft?.seen ?? link.seen));
  let form: HTMLFormElement;

  const isTouched = (name: FieldName): boolean => fields[name] !== shown[name];

  function showAnew(values: Partial<LinkFields>): void {
    Object.assign(shown, values);
    Object.assign(fields, values);
  }

  $effect(() => {
    if (draft) seen = draft.seen;
  });

  // The zone is known only once the scripts have arrived, and by then someone may be typing.
  const opened = untrack(() => link);
  $effect(() => {
    const { expires_at, starts_at } = toShownFields(
      untrack(() => layout),
      opened,
      zone,
    );
    untrack(() => {
      if (zone === shown.zone || isTouched('expires_at') || isTouched('starts_at')) return;
      showAnew({ zone, expires_at, starts_at });
    });
  });

  // A lock takes back the edits that it forbids, and leaves the others.
  $effect(() => {
    if (!link.locked) return;
    const stored = toShownFields(layout, link, zone);
    const frozen = layout.options.flatMap(({ name, decidesDestination }) =>
      decidesDestination ? [[name, stored[name]]] : [],
    );
    untrack(() => showAnew({ url: stored.url, ...Object.fromEntries(frozen) }));
  });

  warnBeforeLeaving(
    () => (Object.keys(fields) as FieldName[]).some(isTouched) || new FormData(form).has('rules'),
  );
</script>

<form
  bind:this={form}
  id="edit-link"
  method="POST"
  action={actionPath('save')}
  use:enhance={request.submit}
  aria-label="Edit the link"
  class="card"
>
  <FormKey />
  <input type="hidden" name="token" value={token} />
  <input type="hidden" name="seen" value={seen} />
  {#each Object.entries(shown) as [name, value] (name)}
    {#if value}<input type="hidden" name={SHOWN_PREFIX + name} {value} />{/if}
  {/each}
  <div class="grid gap-6 p-4 pb-5">
    <TextOption
      name="url"
      label="Destination"
      hint={link.locked ? 'Frozen by the lock.' : 'The preview lists every earlier destination.'}
      inputmode="url"
      readonly={link.locked}
      bind:fields
      {failure}
    />
    <ExpiryField
      bind:choice={fields.ttl_seconds}
      bind:time={fields.expires_at}
      zone={shown.zone}
      choiceError={errorOf(failure, 'ttl_seconds')}
      timeError={errorOf(failure, 'expires_at')}
      defaultTtlSeconds={null}
    />
  </div>
  <RulesSection {link} url={fields.url} {zone} {failure} />
  <LinkOptions
    bind:fields
    {failure}
    zone={shown.zone}
    {domains}
    {link}
    defaultHost={nameOf(link).ownDomain === null ? undefined : null}
  />
  <div class="flex justify-end border-t p-4">
    <button id="save-changes" class="btn btn-primary max-sm:w-full" aria-busy={request.sending}>
      Save changes
    </button>
  </div>
</form>
