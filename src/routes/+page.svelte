<script lang="ts">
  import { t } from '$lib/ui/languages/t';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import type { PageProps } from './$types';
  import Promises from '$lib/ui/home/Promises.svelte';
  import ShortenForm from '$lib/ui/home/ShortenForm.svelte';

  let { data, form }: PageProps = $props();

  type Module = typeof import('$lib/ui/home/Results.svelte');

  let results = $state.raw<Module>();
  const loadResults = (): Promise<Module> => import('$lib/ui/home/Results.svelte');

  /** Fetches the results' code ahead of the answer. A failure to do so is handled where they are shown. */
  function loadAhead(): void {
    loadResults().then(
      (loaded) => made ?? (results = loaded),
      () => undefined,
    );
  }

  const made = $derived(
    form?.link ? [form.link] : form?.items?.flatMap((item) => (item.success ? [item.data] : [])),
  );
  const title = $derived(form?.link ? t('Your link is ready') : t('Your links'));
</script>

<PageTitle title={made ? title : t('Shorten a link')} indexed />

{#snippet heading(title: string, text: string)}
  <h1 class="text-center text-xl font-semibold text-balance">{title}</h1>
  <p class="mt-2 mb-8 text-center text-balance wrap-anywhere text-muted">{text}</p>
{/snippet}

<!-- The tokens are shown once, so they must not depend on a script arriving. -->
{#snippet plainResult(text: string)}
  <section
    aria-label={form?.link ? t('Your short link') : t('Your short links')}
    class="card mt-8 grid gap-4 p-4 text-sm"
  >
    <p>{text} {t('Keep what follows: it cannot be recovered.')}</p>
    {#each made ?? [] as link (link.code)}
      <p class="break-all whitespace-pre-line">
        {`${t('{link} leads to {url}', { link: link.shortUrl, url: link.originalUrl })}\n${t('Manage link: {url}', { url: link.manageUrl })}`}
        {link.statsToken && `\n${t('Statistics token: {token}', { token: link.statsToken })}`}
      </p>
    {/each}
  </section>
{/snippet}

<div class="mx-auto max-w-2xl pt-4 sm:pt-20" oninput={loadAhead} onsubmit={loadAhead}>
  {#if made}
    <h1 class="text-center text-xl font-semibold text-balance">{title}</h1>
    {#await data.results ?? results ?? loadResults()}
      {@render plainResult(t('The rest of this page is on its way.'))}
    {:then { default: Results }}
      <Results link={form?.link} items={form?.items} csv={form?.csv} workspace={data.workspace?.name} />
    {:catch}
      {@render plainResult(t('Part of this page did not load.'))}
    {/await}
  {:else if data.closed}
    {@render heading(data.closed.title, data.closed.text)}
    <a href={data.closed.href} class="btn btn-primary mx-auto flex w-fit">{data.closed.button}</a>
  {:else}
    {@render heading(
      t('Make a long link short'),
      data.workspace
        ? t('It goes into the workspace “{workspace}”.', { workspace: data.workspace.name })
        : t('Paste it, press Enter, and share it anywhere.'),
    )}
    <ShortenForm
      typed={form?.fields ?? data.shared ?? data.blankFields}
      failure={form?.failure}
      workspace={data.workspace?.id}
      defaultTtlSeconds={data.defaultTtlSeconds}
      domains={data.domains}
      defaultHost={data.defaultHost}
    />
    {#if !data.workspace}<Promises />{/if}
  {/if}
</div>
