<script lang="ts">
  import { submission } from '$lib/ui/forms/submission.svelte';
  import { page } from '$app/state';
  import type { ManageAnswer } from '$lib/domain/links/link-fields';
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

  // Not the `form` prop: SvelteKit empties that for a moment at every answer, which would close the link.
  const answer: ManageAnswer = $derived(page.form ?? { link: data.link, readOnly: data.readOnly });

  const ref = $derived(refOf(pageLink(data.code)));
  const label = $derived(labelOf(pageLink(data.code)));

  $effect(() => {
    if (answer.done === 'delete') forgetLink(ref);
  });
</script>

<PageTitle title="Manage {label}" />

{#if answer.done === 'delete'}
  <div class="mx-auto flex max-w-md flex-col items-center pt-12 text-center sm:pt-24">
    <h1 class="text-xl font-semibold">The link is deleted</h1>
    <p class="mt-3 wrap-anywhere text-muted">{label} leads nowhere now, and its statistics are gone.</p>
    <a href={homePath()} class="btn btn-primary mt-8">Make a new link</a>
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
