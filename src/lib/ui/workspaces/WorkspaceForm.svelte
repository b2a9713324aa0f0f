<!-- @component A form about one workspace. It names it, so that a switch in another tab cannot send it elsewhere. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { enhance } from '$app/forms';
  import { invalidateAll } from '$app/navigation';
  import type { SubmitFunction } from '@sveltejs/kit';
  import FormKey from '../forms/FormKey.svelte';
  import { submission } from '../forms/submission.svelte';

  interface Props {
    id: string;
    action: string;
    /** Further hidden fields. */
    values?: Record<string, string>;
    /** Of the page that answers without JavaScript. By default it is the workspace's. */
    query?: Record<string, string>;
    class: string;
    children: Snippet;
  }

  let { id, action, values = {}, query = { workspace: id }, class: classes, children }: Props = $props();

  const request = submission();
  /** Counts its successes, so that the form starts afresh, with a new form key. */
  let round = $state(0);

  const submit: SubmitFunction = async (input) => {
    const answer = await request.submit(input);
    return async (outcome) => {
      // First, since loading the page's data again takes its `form` away.
      if (outcome.result.type === 'success') {
        await invalidateAll();
        round++;
      }
      await answer?.(outcome);
    };
  };
</script>

{#key round}
  <form
    method="POST"
    action="?/{action}&{new URLSearchParams(query)}"
    use:enhance={submit}
    aria-busy={request.sending}
    class={classes}
  >
    <FormKey />
    {#each Object.entries({ ...values, workspace_id: id, sent: action }) as [name, value] (name)}<input
        type="hidden"
        {name}
        {value}
      />{/each}
    {@render children()}
  </form>
{/key}
