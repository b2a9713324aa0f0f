<script lang="ts">
  import { formatAmount } from '$lib/domain/limits';
  import Confirm from '$lib/ui/forms/Confirm.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import { lastGiven } from '$lib/ui/forms/last-given.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import IssuedKey from '$lib/ui/workspaces/IssuedKey.svelte';
  import ActionOutcome from '$lib/ui/forms/ActionOutcome.svelte';
  import type { PageProps } from './$types';
  import Keys from './Keys.svelte';
  import Members from './Members.svelte';
  import { ROLE_WORDS } from './roles';
  import WorkspaceForm from '$lib/ui/workspaces/WorkspaceForm.svelte';

  let { data, form }: PageProps = $props();

  const issued = lastGiven(() => form?.issued);

  const { id, name, zone, role, links, trusted, members, checkLinks } = $derived(data.workspace);
  const refused = $derived(form?.failure && { failure: form.failure, typed: form.typed });
  /** A refusal goes to the form that was sent, if that has a control for it. */
  const atControl = $derived(
    /^(save (name|zone)|createKey (name|secret)|setMember members\[.*)$/.test(
      `${refused?.typed.sent} ${refused?.failure.field}`,
    )
      ? refused
      : undefined,
  );
  const of = (action: string): typeof atControl => (atControl?.typed.sent === action ? atControl : undefined);
  const errorOf = (field: string): string | undefined =>
    of('save')?.failure.field === field ? atControl?.failure.message : undefined;
</script>

<PageTitle title="Settings of {name}" />

<div class="mx-auto max-w-3xl">
  <h1 class="text-xl font-semibold">Workspace settings</h1>
  <p class="mt-2 mb-6 text-muted">
    It has {formatAmount(links, 'link')}, and the id <span class="font-mono select-all">{id}</span>.
    {#if !trusted}It was made anonymously, so its keys share their address’s rate limits until the admin
      trusts it.{/if}
  </p>
  <ActionOutcome done={form?.done} error={atControl ? undefined : form?.failure?.message} />
  {#if issued.value}{#key issued.value.key}<IssuedKey issued={issued.value} />{/key}{/if}

  {#if data.keys && members}
    {#key id}
      <div class="grid grid-cols-1 gap-6">
        <WorkspaceForm {id} action="save" class="card grid items-start gap-4 p-4 sm:grid-cols-[1fr_1fr_auto]">
          <TextField
            label="Name"
            name="name"
            value={of('save')?.typed.name ?? name}
            error={errorOf('name')}
            required
          />
          <TextField
            label="Time zone"
            hint="Where its days begin, from now on. Empty takes the server’s."
            name="zone"
            list="zones"
            value={of('save')?.typed.zone ?? zone}
            error={errorOf('zone')}
          />
          <button class="btn sm:mt-7">Save</button>
        </WorkspaceForm>
        <datalist id="zones">
          {#each Intl.supportedValuesOf('timeZone') as value (value)}<option {value}></option>{/each}
        </datalist>

        <Keys {id} mayGiveSecret={data.mayGiveSecret} keys={data.keys} refused={of('createKey')} />
        {#if data.hasProvider || members.length > 0}<Members
            {id}
            {members}
            {trusted}
            refused={of('setMember')}
          />{/if}

        {#if trusted && !data.hidden.includes('checks')}
          <WorkspaceForm
            {id}
            action="checkWeekly"
            values={{ check_links: checkLinks ? '' : 'on' }}
            class="card flex flex-wrap items-center justify-between gap-3 p-4 text-sm"
          >
            <p>
              {checkLinks
                ? 'This server requests the links’ destinations every week, to find broken ones.'
                : 'Have this server request the links’ destinations, to find broken ones.'}
              <a href={sitePath(`/-/links/checks?workspace=${id}`)} class="link underline">Recent checks</a>
            </p>
            <button class="btn btn-small">{checkLinks ? 'Stop the weekly check' : 'Check every week'}</button>
          </WorkspaceForm>
        {/if}

        <div class="card flex flex-wrap items-center justify-between gap-3 p-4 text-sm">
          <p>Tell other systems about its links and their clicks.</p>
          <a href={sitePath(`/-/workspace/webhooks?workspace=${id}`)} class="btn btn-small">Webhooks</a>
        </div>

        <WorkspaceForm
          {id}
          action="delete"
          class="card flex flex-wrap items-center justify-between gap-3 p-4 text-sm"
        >
          {#if links > 0}
            <p>A workspace can be deleted once it has no links.</p>
          {:else}
            <p>Delete the workspace, with its keys, webhooks and activity.</p>
            <Confirm
              label="Delete"
              subject="the workspace"
              question="Delete “{name}”? This cannot be undone."
            />
          {/if}
        </WorkspaceForm>
      </div>
    {/key}
  {:else}
    <p class="card p-4 text-sm">
      Your role is {role}, which {ROLE_WORDS[role]}. The workspace’s days begin in {zone}. Only an owner
      changes its settings and keys.
    </p>
  {/if}
</div>
