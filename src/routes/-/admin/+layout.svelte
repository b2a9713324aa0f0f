<script lang="ts">
  import LogOut from '@lucide/svelte/icons/log-out';
  import { page } from '$app/state';
  import { sitePath } from '$lib/ui/site-path';
  import type { LayoutProps } from './$types';
  import SignIn from './SignIn.svelte';

  let { data, children }: LayoutProps = $props();

  const TABS = [
    { id: '/-/admin', label: 'Overview' },
    { id: '/-/admin/links', label: 'Links' },
    { id: '/-/admin/reports', label: 'Reports' },
    { id: '/-/admin/blocks', label: 'Blocks' },
    { id: '/-/admin/domains', label: 'Domains' },
    { id: '/-/admin/workspaces', label: 'Workspaces' },
    { id: '/-/admin/webhooks', label: 'Webhooks' },
    { id: '/-/admin/import', label: 'Import' },
  ];
</script>

{#if data.signedIn}
  <div class="mb-8 flex flex-wrap items-center justify-between gap-x-6 gap-y-2 border-b">
    <nav
      aria-label="Admin"
      class="-mb-px flex w-full flex-wrap gap-x-3 max-sm:order-last sm:w-auto sm:gap-x-4"
    >
      {#each TABS as { id, label } (id)}
        <a
          href={sitePath(id)}
          aria-current={page.route.id?.split('/', 4).join('/') === id ? 'page' : undefined}
          class="border-b-2 border-transparent px-1 py-3 text-sm font-medium text-muted transition-colors hover:text-ink aria-[current]:border-accent aria-[current]:text-ink"
        >
          {label}
          {#if id === '/-/admin/reports' && data.reported > 0}
            <span class="badge bg-danger-pale py-0 text-danger">
              {data.reported}<span class="sr-only"> waiting</span>
            </span>
          {/if}
        </a>
      {/each}
    </nav>
    <form
      method="POST"
      action={sitePath('/-/admin?/signOut')}
      class="flex grow items-center justify-between gap-3 sm:grow-0"
    >
      <span class="text-sm text-muted">Signed in as admin</span>
      <button class="btn btn-small"><LogOut size={16} /> Sign out</button>
    </form>
  </div>
  {@render children()}
{:else}
  <SignIn
    next={page.form?.signIn?.next ?? data.afterSignIn}
    failure={page.form?.signIn?.failure}
    providerUrl={data.providerUrl}
  />
{/if}
