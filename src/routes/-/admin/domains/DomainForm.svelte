<!-- @component A domain's settings and its files, with room for one more file. -->
<script lang="ts">
  import { enhance } from '$app/forms';
  import { FALLBACK_WARNING } from '$lib/domain/domains/domain';
  import type { DomainView } from '$lib/domain/domains/schema';
  import { LIMITS } from '$lib/domain/limits';
  import type { Failure } from '$lib/domain/result';
  import Field from '$lib/ui/forms/Field.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';

  interface Props {
    domain: DomainView;
    workspaceNames: Record<string, string>;
    isMainOpen: boolean;
    /** What a refused form held. */
    typed?: Record<string, string | undefined>;
    failure?: Failure;
  }

  let { domain, workspaceNames, isMainOpen, typed, failure }: Props = $props();

  const files: [string, unknown][] = $derived([...Object.entries(domain.wellKnown), ['', '']]);
  const errorOf = (name: string): string | undefined =>
    failure?.field === name ? failure.message : undefined;
  const asText = (content: unknown): string =>
    typeof content === 'string' ? content : JSON.stringify(content, null, 2);
</script>

<form
  method="POST"
  action="?/save&host={encodeURIComponent(domain.host)}"
  use:enhance={() =>
    ({ update }) =>
      update({ reset: false })}
  aria-label="Settings"
  class="card"
>
  <input type="hidden" name="host" value={domain.host} />
  <div class="grid gap-5 p-4 sm:grid-cols-2">
    <TextField
      label="The root leads to"
      hint="Empty shows the form at /. It is always at /-/new too."
      error={errorOf('home_url')}
      name="home_url"
      inputmode="url"
      value={typed?.home_url ?? domain.homeUrl ?? ''}
    />
    <TextField
      label="An unknown code leads to"
      hint="Empty shows the 404 page{domain.main ? ', unless NOT_FOUND_URL is set' : ''}."
      error={errorOf('not_found_url')}
      name="not_found_url"
      inputmode="url"
      value={typed?.not_found_url ?? domain.notFoundUrl ?? ''}
    />
    <label class="flex gap-3 text-sm sm:col-span-2">
      <input
        type="checkbox"
        name="open"
        checked={typed ? 'open' in typed : domain.open}
        class="mt-0.5 size-4 shrink-0"
      />
      <span><span class="font-medium">Open.</span> Anyone who may create links may create them here.</span>
    </label>
    {#if !domain.main}
      <label class="flex gap-3 text-sm sm:col-span-2">
        <input
          type="checkbox"
          name="fallback_to_main"
          checked={typed ? 'fallback_to_main' in typed : domain.fallbackToMain}
          class="mt-0.5 size-4 shrink-0"
        />
        <span>
          <span class="font-medium">Fall back to the main domain.</span> A code that this one lacks is looked
          up there.
          {#if isMainOpen}<span class="block text-danger">{FALLBACK_WARNING}</span>{/if}
        </span>
      </label>
    {/if}
  </div>
  <div class="grid grid-cols-1 gap-4 border-t p-4">
    <div>
      <h2 class="font-medium">Workspaces</h2>
      <p class="mt-1 text-sm text-muted">
        These may create links here even if the domain is not open. Untick one to take that away.
      </p>
    </div>
    {#each domain.workspaces as id (id)}
      <label class="flex gap-3 text-sm">
        <input
          type="checkbox"
          name="workspace.{id}"
          checked={!typed || `workspace.${id}` in typed}
          class="mt-0.5 size-4 shrink-0"
        />
        <span class="min-w-0 wrap-anywhere">
          <bdi class="font-medium">{workspaceNames[id] ?? 'A deleted workspace'}</bdi>
          <span class="font-mono text-muted">{id}</span>
        </span>
      </label>
    {/each}
    <TextField
      label="Add a workspace"
      hint="Its id, or its name if it is trusted."
      error={errorOf('workspace')}
      name="workspace"
      value={typed?.workspace ?? ''}
    />
  </div>
  <div class="grid gap-5 border-t p-4">
    <div>
      <h2 class="font-medium">Files under /.well-known/</h2>
      <p class="mt-1 text-sm text-muted">
        For app links and proofs of ownership: JSON or text, {LIMITS.wellKnownBytes / 1024} KB in all. Empty a file’s
        content to remove it.
      </p>
    </div>
    {#each files as [name, content], index (index)}
      <div class="grid items-start gap-4 sm:grid-cols-[1fr_2fr]">
        <TextField
          label={name ? 'File name' : 'New file’s name'}
          error={errorOf(`name.${index}`)}
          name="name.{index}"
          value={typed?.[`name.${index}`] ?? name}
          placeholder="assetlinks.json"
          class="font-mono"
        />
        <Field label={name ? `Content of ${name}` : 'New file’s content'} error={errorOf(`content.${index}`)}>
          {#snippet children(control)}
            <textarea
              {...control}
              name="content.{index}"
              rows="4"
              spellcheck="false"
              value={typed?.[`content.${index}`] ?? asText(content)}
              class="input py-2 font-mono"></textarea>
          {/snippet}
        </Field>
      </div>
    {/each}
  </div>
  <div class="flex justify-end border-t p-4">
    <button class="btn btn-primary max-sm:w-full">Save changes</button>
  </div>
</form>
