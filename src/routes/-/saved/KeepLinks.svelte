<!-- @component Moves this browser's saved links into its workspace, or into a new one whose key it then shows. -->
<script lang="ts">
  import type { SubmitFunction } from '@sveltejs/kit';
  import { onDestroy } from 'svelte';
  import { enhance } from '$app/forms';
  import { invalidateAll } from '$app/navigation';
  import { page } from '$app/state';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import { NO_ANSWER } from '$lib/domain/result';
  import type { IssuedKey as Issued } from '$lib/domain/workspaces/sign-in';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import { visitorZone } from '$lib/ui/visitor-zone.svelte';
  import IssuedKey from '$lib/ui/workspaces/IssuedKey.svelte';
  import type { PageData } from './$types';
  import { adoptSaved, type Progress } from './adopt-saved';

  /** `onchange` is called when links have left the browser's list. */
  let { count, onchange }: { count: number; onchange: () => void } = $props();

  const keeping = $derived((page.data as PageData).keeping);
  const zone = visitorZone();
  const leaving = new AbortController();
  onDestroy(() => leaving.abort());

  let issued = $state.raw<Issued>();
  let progress = $state.raw<Progress>();
  let error = $state<string>();
  let busy = $state(false);

  const target = $derived(issued?.workspace ?? keeping.target);
  const isDone = $derived(
    !busy && progress !== undefined && progress.moved + progress.refused === progress.total,
  );

  async function move(id: string): Promise<void> {
    [busy, error] = [true, undefined];
    const report = (now: Progress): void => {
      progress = now;
      if (now.waitSeconds > 0) onchange();
    };
    const refusal = await adoptSaved(id, report, leaving.signal);
    const isShutOut = refusal?.reason === 'token_required' || refusal?.reason === 'forbidden';
    error = isShutOut
      ? 'This browser may no longer add links to the workspace. Sign in to it again.'
      : refusal?.message;
    busy = false;
    onchange();
  }

  const create: SubmitFunction<{ issued: Issued; unopened?: string }, { failure: { message: string } }> = ({
    cancel,
  }) => {
    if (busy) return cancel();
    [busy, error] = [true, undefined];
    return async ({ result }) => {
      const made = result.type === 'success' ? result.data : undefined;
      issued = made?.issued;
      if (made && !made.unopened) {
        await move(made.issued.workspace.id);
        // For the navigation. Without an answer, SvelteKit would put its error page in the key's place.
        if (!error && !leaving.signal.aborted) await invalidateAll();
        return;
      }
      error = made?.unopened ?? ((result.type === 'failure' && result.data?.failure) || NO_ANSWER).message;
      busy = false;
    };
  };
</script>

{#if issued}<IssuedKey {issued} />{/if}

{#if progress || issued || (count > 0 && (target || keeping.mayCreate))}
  <section aria-label="Keep these links" class="card mb-6 p-4 text-sm">
    <div class="flex flex-wrap items-center justify-between gap-3">
      <p role={progress ? 'status' : undefined} class="min-w-0 grow basis-64 wrap-anywhere">
        {#if progress && target}
          Moved {formatCount(progress.moved)} of {formatAmount(progress.total, 'link')} to “{target.name}”.
          {#if progress.waitSeconds > 0}The rate limit holds the next up for {progress.waitSeconds} s. Leave this
            page open, or continue later.{/if}
          {#if progress.refused > 0}Left here: {formatAmount(progress.refused, 'link')} that the server no longer
            has under the saved token.{/if}
        {:else}
          {target
            ? `Move them to the workspace “${target.name}”.`
            : 'Put them in a workspace, and one key opens them all, in any browser.'}
          <span class="text-muted">
            The short links stay as they are. Their tokens stop working, and the statistics of unlisted ones
            become private.
          </span>
        {/if}
      </p>
      {#if target && isDone && progress?.refused === count}
        <a href={sitePath(`/-/links?workspace=${target.id}`)} class="btn">Open the workspace</a>
      {:else if target}
        <button onclick={() => busy || move(target.id)} aria-busy={busy} class="btn btn-primary">
          {busy ? 'Moving…' : progress && !isDone ? 'Continue' : 'Keep these links'}
        </button>
      {:else}
        <form method="POST" action={sitePath('/-/sign-in?/create')} use:enhance={create} aria-busy={busy}>
          <FormKey />
          <input type="hidden" name="name" value="My links" />
          <input type="hidden" name="zone" value={zone.name} />
          <input type="hidden" name="only_first" value="on" />
          <button class="btn btn-primary">Keep these links</button>
        </form>
      {/if}
    </div>
    {#if error}<ErrorText message={error} />{/if}
  </section>
{/if}
