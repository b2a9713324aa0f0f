<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import ErrorText from '$lib/ui/ErrorText.svelte';
  import Field from '$lib/ui/Field.svelte';
  import History from '$lib/ui/History.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import type { PageProps } from './$types';
  import Destination from './Destination.svelte';
  import Facts from './Facts.svelte';

  let { data, form }: PageProps = $props();

  const { peek, destination, arrival } = $derived(data);
  const title = $derived.by(() => {
    if (peek.passwordProtected) return 'This link needs a password';
    return destination ? 'Where this link leads' : 'This link has a click limit';
  });
</script>

<PageTitle {title} />

<div class="mx-auto max-w-2xl pt-4 sm:pt-12">
  <h1 class="text-center text-xl font-semibold text-balance">{title}</h1>
  <p class="mt-2 mb-8 text-center font-mono wrap-anywhere text-muted">
    {new URL(peek.shortUrl).host}/<bdi class="text-ink">{peek.code}</bdi>
  </p>

  <div class="card">
    <!-- The address has no query: SvelteKit would read one that starts with a slash as an action's name. -->
    <form method="POST" action="/preview/{encodeURIComponent(peek.code)}" class="grid gap-5 p-4 sm:p-6">
      <Destination {destination} {peek} />
      <input type="hidden" name="query" value={arrival.query} />
      <input type="hidden" name="referrer" value={arrival.referrer} />
      <input type="hidden" name="shown" value={peek.currentDestination ?? ''} />
      {#if peek.passwordProtected}
        <Field label="Password" error={form?.failure.message} autofocus>
          {#snippet children(control)}
            <input
              {...control}
              type="password"
              name="password"
              required
              autocomplete="off"
              class="input h-12"
            />
          {/snippet}
        </Field>
      {:else if form}
        <ErrorText message={form.failure.message} />
      {/if}
      <div class="flex flex-col gap-x-4 gap-y-3 sm:flex-row sm:items-center">
        <button class="btn btn-primary btn-large">Proceed <ArrowRight size={16} /></button>
        <p class="text-xs text-muted max-sm:text-center">Nothing is counted until you proceed.</p>
      </div>
    </form>

    <Facts {peek} />

    {#if peek.history}
      <section aria-labelledby="history" class="border-t p-4 sm:p-6">
        <h2 id="history" class="mb-3 text-sm font-medium">History</h2>
        <History history={peek.history} />
      </section>
    {/if}
  </div>
</div>
