<!-- @component The workspaces that this browser is in. The forms are not enhanced: each changes the whole page. -->
<script lang="ts">
  import LogOut from '@lucide/svelte/icons/log-out';
  import { NO_WORKSPACE } from '$lib/domain/workspaces/sign-in';
  import Confirm from '$lib/ui/forms/Confirm.svelte';
  import type { PageData } from './$types';

  let { data }: { data: PageData } = $props();
</script>

{#snippet choice(id: string, name: string, note: string)}
  <div class="min-w-0 grow basis-32">
    <p class="font-medium wrap-anywhere"><bdi>{name}</bdi></p>
    <p class="text-xs text-muted first-letter:uppercase">{note}</p>
  </div>
  {#if id === data.current}
    <span class="badge bg-accent-pale text-accent">Current</span>
  {:else}
    <form method="POST" action="?/switch">
      <input type="hidden" name="id" value={id} />
      <input type="hidden" name="next" value={data.next} />
      <button aria-label="Switch to {name}" class="btn btn-small">Switch</button>
    </form>
  {/if}
{/snippet}

<div class="card mb-6 text-sm">
  <ul aria-label="Your workspaces">
    {#each data.workspaces as { id, name, role = '', hasKey } (id)}
      <li class="flex flex-wrap items-center gap-2 border-b p-4">
        {@render choice(id, name, role)}
        {#if hasKey}
          <form method="POST" action="?/leave" class="contents">
            <input type="hidden" name="id" value={id} />
            <Confirm
              label="Leave"
              subject={name}
              question="This browser forgets its key to “{name}”. The links stay, and you need a key to come back."
            />
          </form>
        {/if}
      </li>
    {/each}
    {#if data.mayCreateAlone}
      <li class="flex flex-wrap items-center gap-2 border-b p-4">
        {@render choice(NO_WORKSPACE, 'No workspace', 'Each new link gets a token, saved in this browser')}
      </li>
    {/if}
  </ul>
  <form method="POST" action="?/signOut" class="flex flex-wrap p-4">
    {#if data.workspaces.some(({ hasKey }) => hasKey)}
      <Confirm
        label="Sign out"
        subject="of all workspaces"
        question="This browser forgets all its keys. The links stay, and you need a key to come back."
      />
    {:else}
      <button class="btn btn-small"><LogOut size={16} /> Sign out</button>
    {/if}
  </form>
</div>
