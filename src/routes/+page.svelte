<script lang="ts">
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import type { PageProps } from './$types';
  import Promises from './Promises.svelte';
  import ShortenForm from './ShortenForm.svelte';

  let { data, form }: PageProps = $props();

  const loadResults = (): Promise<typeof import('./Results.svelte')> => import('./Results.svelte');

  const made = $derived(
    form?.link ? [form.link] : form?.items?.flatMap((item) => (item.success ? [item.data] : [])),
  );
  const title = $derived(form?.link ? 'Your link is ready' : 'Your links');
</script>

<PageTitle title={made ? title : 'Shorten a link'} indexed />

{#snippet heading(title: string, text: string)}
  <h1 class="text-center text-xl font-semibold text-balance">{title}</h1>
  <p class="mt-2 mb-8 text-center text-balance text-muted">{text}</p>
{/snippet}

<!-- Typing fetches the results' code ahead of the answer. A failure to do so is handled where they are shown. -->
<div class="mx-auto max-w-2xl pt-4 sm:pt-20" oninput={() => loadResults().catch(() => undefined)}>
  {#if made}
    {@render heading(
      title,
      form?.link ? 'It works from this moment. Copy it and pass it on.' : 'Each line has its own result.',
    )}
    {#await data.results ?? loadResults() then { default: Results }}
      <Results link={form?.link} items={form?.items} />
    {:catch}
      <!-- The tokens are shown once, so they must not depend on a script arriving. -->
      <section
        aria-label={form?.link ? 'Your short link' : 'Your short links'}
        class="card grid gap-4 p-4 text-sm"
      >
        <p>Part of this page did not load. Keep what follows: it cannot be recovered.</p>
        {#each made as link (link.code)}
          <p class="break-all whitespace-pre-line">
            {`${link.shortUrl} leads to ${link.originalUrl}\nManage link: ${link.manageUrl}`}
            {link.statsToken && `\nStatistics token: ${link.statsToken}`}
          </p>
        {/each}
      </section>
    {/await}
  {:else if !data.mayCreate}
    {@render heading('Sign in to make a link', 'Only the admin creates links here.')}
    <a href={data.signInPath} class="btn btn-primary mx-auto flex w-fit">Sign in</a>
  {:else}
    {@render heading('Make a long link short', 'Paste it, press Enter, and share it anywhere.')}
    <ShortenForm
      typed={form?.fields ?? data.shared}
      failure={form?.failure}
      defaultTtlSeconds={data.defaultTtlSeconds}
      domains={data.domains}
    />
    <Promises />
  {/if}
</div>
