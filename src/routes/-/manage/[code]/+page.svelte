<script lang="ts">
  import { submission } from '$lib/ui/forms/submission.svelte';
  import { enhance } from '$app/forms';
  import { page } from '$app/state';
  import type { ManageAnswer } from '$lib/domain/links/link-fields';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import { forgetLink } from '$lib/ui/links/saved-links';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import type { PageProps } from './$types';
  import OpenedLink from './OpenedLink.svelte';
  import TokenForm from '$lib/ui/links/TokenForm.svelte';
  import { homePath } from '$lib/ui/site-path';
  import { refOf } from '$lib/domain/urls/ref';
  import { actionPath, labelOf, pageLink } from '$lib/ui/links/link-paths';

  let { data }: PageProps = $props();

  const WORDS = {
    title: 'Manage link',
    text: 'The manage token shows that this link is yours.',
    label: 'Manage token',
    hint: 'Paste the manage link, or the part after its #. A lost one cannot be recovered.',
    button: 'Open',
  };
  const request = submission();
  const undoing = submission(() => answer);

  // Not the `form` prop: SvelteKit empties that for a moment at every answer, which would close the link.
  const answer: ManageAnswer = $derived(page.form ?? { link: data.link, ...data.rights });

  const ref = $derived(refOf(pageLink(data.code)));
  const label = $derived(labelOf(pageLink(data.code)));

  $effect(() => {
    if (answer.done === 'delete' && !answer.deleted?.trashId && !answer.failure) forgetLink(ref);
  });
</script>

<PageTitle title="Manage {label}" />

{#if answer.done === 'delete'}
  <div class="mx-auto flex max-w-md flex-col items-center pt-12 text-center sm:pt-24">
    <h1 class="text-xl font-semibold">The link is deleted</h1>
    <p class="mt-3 wrap-anywhere text-muted">
      {#if answer.failure}
        <span role="alert" class="text-danger">{answer.failure.message}</span>
      {:else if answer.deleted?.trashId}
        {label} leads nowhere now. It is in the trash, with its statistics.
      {:else}
        {label} leads nowhere now, and its statistics are gone. {answer.deleted?.notice}
      {/if}
    </p>
    <div class="mt-8 flex flex-wrap justify-center gap-2">
      {#if answer.deleted?.trashId}
        <form method="POST" action={actionPath('restore')} use:enhance={undoing.submit}>
          <FormKey />
          <input type="hidden" name="token" value={answer.token} />
          <input type="hidden" name="workspace" value={answer.deleted.workspace} />
          <button name="id" value={answer.deleted.trashId} class="btn">Undo</button>
        </form>
      {/if}
      <a href={homePath()} class="btn btn-primary">Make a new link</a>
    </div>
  </div>
{:else if answer.link}
  {#key ref}
    <OpenedLink
      link={answer.link}
      token={answer.token ?? ''}
      {answer}
      domains={data.domains}
      layout={data.layout}
    />
  {/key}
{:else}
  {#key ref}
    <TokenForm
      code={data.code}
      words={WORDS}
      {request}
      action={actionPath('open')}
      typed={answer.token}
      error={answer.failure?.message}
    />
  {/key}
{/if}
