<!-- @component A whole page that says why there is nothing to show, and offers the way home. -->
<script lang="ts">
  import { page } from '$app/state';
  import type { Notice } from '$lib/domain/visits/notices';
  import { t } from '$lib/ui/languages/t';
  import { sitePath } from '$lib/ui/site-path';
  import PageTitle from './PageTitle.svelte';

  let { status, title, text }: Notice = $props();
</script>

<PageTitle title={t(title)} />

<div class="mx-auto flex max-w-md flex-col items-center pt-12 text-center sm:pt-24">
  <p class="rounded-full border bg-surface px-3 py-1 font-mono text-sm text-muted shadow-xs">{status}</p>
  <h1 class="mt-6 text-xl font-semibold text-balance">{t(title)}</h1>
  <p class="mt-3 text-pretty wrap-anywhere text-muted">{t(text)}</p>
  {#if !page.data.plain}<a href={sitePath('/')} class="btn btn-primary mt-8">
      {t('Go to the home page')}
    </a>{/if}
</div>
