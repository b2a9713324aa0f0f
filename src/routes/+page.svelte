<script lang="ts">
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import type { PageProps } from './$types';
  import BulkResult from './BulkResult.svelte';
  import Promises from './Promises.svelte';
  import ResultCard from './ResultCard.svelte';
  import ShortenForm from './ShortenForm.svelte';

  let { data, form }: PageProps = $props();
</script>

<PageTitle
  title={form?.link ? 'Your link is ready' : form?.items ? 'Your links' : 'Shorten a link'}
  indexed
/>

<svelte:head>
  <meta name="description" content="Turn a long URL into a short link, with no account and no tracking." />
</svelte:head>

{#snippet heading(title: string, text: string)}
  <h1 class="text-center text-xl font-semibold text-balance">{title}</h1>
  <p class="mt-2 mb-8 text-center text-balance text-muted">{text}</p>
{/snippet}

<div class="mx-auto max-w-2xl pt-4 sm:pt-20">
  {#if form?.link}
    {@render heading('Your link is ready', 'It works from this moment. Copy it and pass it on.')}
    <ResultCard link={form.link} />
  {:else if form?.items}
    {@render heading('Your links', 'They work from this moment. Copy them and pass them on.')}
    <BulkResult items={form.items} />
  {:else}
    {@render heading('Make a long link short', 'Paste it, press Enter, and share it anywhere.')}
    <ShortenForm
      typed={form?.fields}
      failure={form?.failure}
      defaultTtlSeconds={data.defaultTtlSeconds}
      domains={data.domains}
    />
    <Promises />
  {/if}
</div>
