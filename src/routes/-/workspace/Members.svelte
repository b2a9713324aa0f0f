<script lang="ts">
  import type { Failure } from '$lib/domain/result';
  import type { Member } from '$lib/domain/workspaces/workspace';
  import Confirm from '$lib/ui/forms/Confirm.svelte';
  import SelectField from '$lib/ui/forms/SelectField.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import { ROLE_CHOICES } from './roles';
  import WorkspaceForm from '$lib/ui/workspaces/WorkspaceForm.svelte';

  interface Props {
    id: string;
    members: Member[];
    trusted: boolean;
    refused?: { failure: Failure; typed: Record<string, string | undefined> };
  }

  let { id, members, trusted, refused }: Props = $props();

  const KINDS = [
    ['email', 'E-mail address'],
    ['group', 'Group'],
  ] as const;
</script>

<section aria-labelledby="members" class="card">
  <div class="p-4">
    <h2 id="members" class="font-medium">Members</h2>
    <p class="mt-1 text-sm text-muted">
      {trusted
        ? 'They come in by single sign-on, without a key. An address counts once the provider has verified it. To change a role, add the member again.'
        : 'A workspace can have members once the admin trusts it.'}
    </p>
  </div>
  <ul aria-labelledby="members">
    <!-- The API may name one twice, so the place is part of the key. -->
    {#each members as { group, email = '', role }, index (`${index} ${group} ${email}`)}
      {@const member = group ?? email}
      <li class="border-t">
        <WorkspaceForm
          {id}
          action="removeMember"
          values={{ kind: group ? 'group' : 'email', member }}
          class="flex flex-wrap items-center gap-3 p-4 text-sm"
        >
          <p class="flex min-w-0 grow basis-40 flex-wrap items-center gap-2">
            {#if group}<span class="text-muted">Group</span>{/if}
            <bdi class="min-w-0 font-medium wrap-anywhere">{member}</bdi>
            <span class="badge capitalize">{role}</span>
          </p>
          <Confirm
            label="Remove"
            subject={member}
            question="{member} loses this role at once. Keys that they made stay valid until you revoke them."
          />
        </WorkspaceForm>
      </li>
    {/each}
  </ul>
  {#if trusted}
    <WorkspaceForm
      {id}
      action="setMember"
      class="grid items-start gap-x-4 gap-y-3 border-t p-4 sm:grid-cols-[auto_2fr_1fr_auto]"
    >
      <SelectField label="Add by" name="kind" choices={KINDS} value={refused?.typed.kind} />
      <TextField
        label="Address or group"
        name="member"
        value={refused?.typed.member ?? ''}
        error={refused?.failure.message}
        required
      />
      <SelectField
        label="Member’s role"
        name="role"
        choices={ROLE_CHOICES}
        value={refused?.typed.role ?? 'editor'}
      />
      <button class="btn sm:mt-7">Add member</button>
    </WorkspaceForm>
  {/if}
</section>
