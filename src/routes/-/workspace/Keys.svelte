<script lang="ts">
  import type { Failure } from '$lib/domain/result';
  import type { KeyView } from '$lib/domain/workspaces/schema';
  import Confirm from '$lib/ui/forms/Confirm.svelte';
  import SelectField from '$lib/ui/forms/SelectField.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import { LIFETIMES } from '$lib/ui/workspaces/lifetimes';
  import OldKeyFields from './OldKeyFields.svelte';
  import { ROLE_CHOICES, ROLE_HINT } from './roles';
  import WorkspaceForm from '$lib/ui/workspaces/WorkspaceForm.svelte';

  interface Props {
    id: string;
    keys: (KeyView & { isHeld: boolean; isExpired: boolean })[];
    mayGiveSecret: boolean;
    refused?: { failure: Failure; typed: Record<string, string | undefined> };
  }

  let { id, keys, mayGiveSecret, refused }: Props = $props();

  const errorOf = (field: string): string | undefined =>
    refused?.failure.field === field ? refused.failure.message : undefined;
</script>

<section aria-labelledby="keys" class="card">
  <div class="p-4">
    <h2 id="keys" class="font-medium">Keys</h2>
    <p class="mt-1 text-sm text-muted">
      Give each person and each script a key of its own, so that you can revoke it alone.
    </p>
  </div>
  <ul aria-labelledby="keys">
    {#each keys as key (key.id)}
      <li class="border-t">
        <WorkspaceForm
          {id}
          action="revokeKey"
          values={{ key_id: key.id, revoked: key.name }}
          class="flex flex-wrap items-center gap-3 p-4 text-sm"
        >
          <div class="min-w-0 grow basis-40">
            <p class="flex flex-wrap items-center gap-2">
              <bdi class="min-w-0 font-medium wrap-anywhere">{key.name}</bdi>
              <span class="badge capitalize">{key.role}</span>
              {#if key.tag}<span class="badge wrap-anywhere">Tag: <bdi>{key.tag}</bdi></span>{/if}
              {#if key.givenSecret}<span class="badge">Old key</span>{/if}
              {#if key.timedSignatures}<span class="badge">Timed signatures</span>{/if}
              {#if key.isHeld}<span class="badge bg-accent-pale text-accent">This browser</span>{/if}
              {#if key.isExpired}<span class="badge bg-danger-pale text-danger">Expired</span>{/if}
            </p>
            <p class="mt-1 text-xs text-muted">
              {#if key.lastUsedAt}Last used <LocalTime time={key.lastUsedAt} />{:else}Never used{/if} ·
              {#if key.expiresAt}Valid until <LocalTime time={key.expiresAt} />{:else}Never expires{/if}
            </p>
          </div>
          <Confirm
            label="Revoke"
            subject={key.name}
            question="“{key.name}” stops at once in every script and browser{key.isHeld
              ? ', this one too'
              : ''}. Its links stay."
          />
        </WorkspaceForm>
      </li>
    {/each}
  </ul>
  <WorkspaceForm
    {id}
    action="createKey"
    class="grid items-start gap-x-4 gap-y-3 border-t p-4 sm:grid-cols-[2fr_1fr_1fr_auto]"
  >
    <TextField
      label="New key’s name"
      name="key_name"
      value={refused?.typed.key_name ?? ''}
      error={errorOf('name')}
      placeholder="Ada, or Build job"
      required
    />
    <SelectField label="Role" name="role" choices={ROLE_CHOICES} value={refused?.typed.role ?? 'editor'} />
    <SelectField label="Expires" name="lifetime" choices={LIFETIMES} value={refused?.typed.lifetime} />
    <button class="btn btn-primary sm:mt-7">Create key</button>
    <p class="col-span-full text-xs text-muted">{ROLE_HINT}</p>
    {#if mayGiveSecret}<OldKeyFields typed={refused?.typed} error={errorOf('secret')} />{/if}
  </WorkspaceForm>
</section>
