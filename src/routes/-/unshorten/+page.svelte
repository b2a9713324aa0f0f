<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import Link from '@lucide/svelte/icons/link';
  import LoaderCircle from '@lucide/svelte/icons/loader-circle';
  import { navigating, page } from '$app/state';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import Field from '$lib/ui/forms/Field.svelte';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import type { PageProps } from './$types';
  import Chain from './Chain.svelte';

  let { data }: PageProps = $props();

  let typed = $derived(data.typed);
  const following = $derived(navigating.to?.route.id === page.route.id);
  const urlError = $derived(data.failure?.field === 'url' ? data.failure.message : undefined);
</script>

<PageTitle title="Unshorten a link" indexed={data.typed === ''} />

<div class="mx-auto max-w-2xl pt-4 sm:pt-20">
  <h1 class="text-center text-xl font-semibold text-balance">See where a link leads</h1>
  <p class="mt-2 mb-8 text-center text-balance text-muted">
    Paste a short link from any site. This server follows it, so your browser does not have to.
  </p>

  <form aria-busy={following} class="card p-4" data-sveltekit-keepfocus>
    <Field label="Short link" labelHidden error={urlError} autofocus={!data.chain}>
      {#snippet children(control)}
        <div class="relative flex flex-col gap-3 sm:flex-row">
          <Link size={20} class="pointer-events-none absolute top-3.5 left-4 text-muted" />
          <input
            {...control}
            bind:value={typed}
            name="url"
            inputmode="url"
            enterkeyhint="go"
            autocomplete="off"
            autocapitalize="none"
            spellcheck="false"
            placeholder="Paste a short link"
            class="input h-12 pl-12"
          />
          <button class="btn btn-primary btn-large">
            Unshorten
            {#if following}<LoaderCircle size={16} class="animate-spin" />{:else}<ArrowRight size={16} />{/if}
          </button>
        </div>
      {/snippet}
    </Field>
    {#if data.failure && !urlError}<ErrorText message={data.failure.message} />{/if}
  </form>

  <div aria-live="polite" class="mt-6">
    {#if following}
      <p class="text-center text-sm text-muted">Following the link…</p>
    {:else if data.chain}
      <Chain chain={data.chain} />
    {:else}
      <p class="text-center text-sm text-balance text-muted">
        Another site may count this as a click, and may use up a link that works only once.
      </p>
    {/if}
  </div>
</div>
