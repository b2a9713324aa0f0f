<!-- @component One link and what can be done to it. Its destination is text, so that no slip opens it. -->
<script lang="ts">
  import type { SubmitFunction } from '@sveltejs/kit';
  import { applyAction, enhance } from '$app/forms';
  import { formatAmount } from '$lib/domain/limits';
  import { NO_ANSWER } from '$lib/domain/result';
  import type { OwnerView } from '$lib/domain/links/responses';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import { nameOf, pathAbout, previewHref } from '$lib/ui/links/link-paths';
  import { hrefOf, queryOf, type View } from './view';

  let { link, view }: { link: OwnerView; view: View } = $props();

  const id = $props.id();

  const name = $derived(nameOf(link));
  const isBanned = $derived(link.state === 'banned');

  // On an error SvelteKit would swap the list for the error page.
  const submit: SubmitFunction =
    () =>
    ({ result, update }) =>
      result.type === 'error'
        ? applyAction({ type: 'failure', status: 503, data: { failure: NO_ANSWER } })
        : update();
</script>

<li aria-labelledby={id} class="flex flex-col gap-3 p-4 text-sm md:flex-row md:items-center md:gap-6">
  <div class="grid min-w-0 grow grid-cols-1 gap-1">
    <p class="flex flex-wrap items-center gap-x-3 gap-y-1">
      <a
        {id}
        href={previewHref(name, link.shortUrl)}
        rel="external"
        class="link min-w-0 font-mono text-base wrap-anywhere"
      >
        {name.ownDomain}/<bdi>{link.code}</bdi>
      </a>
      {#if link.state !== 'active'}
        <span class="badge first-letter:uppercase">{link.state.replace('_', ' ')}</span>
      {/if}
      {#if link.title}<bdi class="truncate font-medium">{link.title}</bdi>{/if}
    </p>
    <p class="truncate text-muted" title={link.originalUrl}>{link.originalUrl}</p>
    <p class="flex flex-wrap items-center gap-x-3 gap-y-1 text-xs text-muted">
      <a href={pathAbout(name, '/-/stats/:code')} class="link py-1">{formatAmount(link.clicks, 'click')}</a>
      <LocalTime time={link.createdAt} />
      {#each link.tags as tag, index (index)}
        <a href={hrefOf({ tag, sort: view.sort })} class="badge truncate bg-accent-pale text-accent">
          {tag}
        </a>
      {/each}
    </p>
  </div>
  <form
    method="POST"
    action="?/{link.enabled ? 'disable' : 'enable'}&{queryOf(view)}"
    use:enhance={submit}
    class="flex shrink-0 flex-wrap gap-2 max-sm:*:px-2"
  >
    <input type="hidden" name="code" value={link.code} />
    <input type="hidden" name="ownDomain" value={name.ownDomain ?? ''} />
    <a href={pathAbout(name, '/-/manage/:code')} aria-describedby={id} class="btn btn-small">Edit</a>
    <button aria-describedby={id} class="btn btn-small min-w-20">
      {link.enabled ? 'Disable' : 'Enable'}
    </button>
    <button
      formaction="?/{isBanned ? 'unban' : 'ban'}&{queryOf(view)}"
      aria-describedby={id}
      class="btn btn-small md:min-w-18"
    >
      {isBanned ? 'Unban' : 'Ban'}
    </button>
    <button type="button" popovertarget="{id}-delete" aria-describedby={id} class="btn btn-small">
      Delete…
    </button>
  </form>
  <div
    id="{id}-delete"
    popover
    role="alertdialog"
    aria-labelledby="{id}-question"
    class="card m-auto w-[min(28rem,100%-2rem)] p-6 text-ink backdrop:bg-page/70"
  >
    <p id="{id}-question" class="text-base wrap-anywhere">
      Delete {name.ownDomain}/<bdi>{link.code}</bdi> and all its statistics? This cannot be undone.
    </p>
    <form
      method="POST"
      action="?/delete&{queryOf(view)}"
      use:enhance={submit}
      class="mt-6 flex justify-end gap-2"
    >
      <FormKey />
      <input type="hidden" name="code" value={link.code} />
      <input type="hidden" name="ownDomain" value={name.ownDomain ?? ''} />
      <button type="button" popovertarget="{id}-delete" popovertargetaction="hide" class="btn">
        Cancel
      </button>
      <button class="btn btn-danger">Yes, delete</button>
    </form>
  </div>
</li>
