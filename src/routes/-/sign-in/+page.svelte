<script lang="ts">
  import { page } from '$app/state';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import Disclosure from '$lib/ui/forms/Disclosure.svelte';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import { visitorZone } from '$lib/ui/visitor-zone.svelte';
  import IssuedKey from '$lib/ui/workspaces/IssuedKey.svelte';
  import type { PageProps } from './$types';
  import HeldWorkspaces from './HeldWorkspaces.svelte';
  import KeyForm from './KeyForm.svelte';

  let { data, form }: PageProps = $props();

  const zone = visitorZone();
  const isMember = $derived(data.workspaces.length > 0 || data.person !== null);
  const title = $derived(isMember ? 'Your workspaces' : 'Sign in to a workspace');
  const offersProvider = $derived(data.providerUrl !== null && data.person === null);
  const nameError = $derived(form?.typed?.name === undefined ? undefined : form.failure?.message);
  const problem = $derived(form ? form.unopened : data.problem);
</script>

<PageTitle {title} />

<div class={['mx-auto max-w-xl', !isMember && 'pt-4 sm:pt-12']}>
  <h1 class="text-center text-xl font-semibold text-balance">{title}</h1>
  <p class="mt-2 mb-8 text-center text-balance wrap-anywhere text-muted">
    {#if data.person}
      Signed in as <bdi>{data.person.name}</bdi>{data.person.email
        ? `, ${data.person.email}.`
        : '. The provider has not verified your address, so no role by address counts.'}
    {:else}
      A workspace keeps links for you or your team, in any browser.
    {/if}
  </p>

  {#if problem}<div class="mb-6"><ErrorText message={problem} /></div>{/if}
  {#if form?.issued}<IssuedKey issued={form.issued} />{/if}

  {#if data.arrivedOn}
    <a href={data.mainPage + page.url.hash} class="btn btn-primary mx-auto flex w-fit">
      Sign in on the main site
    </a>
  {:else}
    {#if isMember}<HeldWorkspaces {data} />{/if}
    {#if offersProvider}
      <a href={data.providerUrl} rel="external" class="btn btn-primary btn-large mb-6 w-full">
        Continue with single sign-on
      </a>
    {/if}
    <div class="card">
      <KeyForm
        next={form?.typed?.next ?? data.next}
        isMain={!isMember && !offersProvider}
        error={nameError ? undefined : form?.failure?.message}
      />
      {#if data.mayCreateWorkspace}
        <Disclosure title="New workspace" note="Start an empty one" startsOpen={Boolean(nameError)}>
          <!-- Not enhanced: its answer changes the whole page. -->
          <form
            method="POST"
            action="?/create"
            class="grid items-start gap-4 p-4 pt-2 sm:grid-cols-[1fr_auto]"
          >
            <FormKey />
            <input type="hidden" name="zone" value={zone.name === 'UTC' ? '' : zone.name} />
            <TextField
              label="Name"
              name="name"
              value={form?.typed?.name ?? ''}
              error={nameError}
              required
              autocapitalize="sentences"
            />
            <button class="btn sm:mt-7">Create workspace</button>
          </form>
        </Disclosure>
      {/if}
    </div>
  {/if}
</div>
