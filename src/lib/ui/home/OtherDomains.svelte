<!-- @component The same link at the server's other origins, if it has any. -->
<script lang="ts">
  import { page } from '$app/state';
  import type { OwnerView } from '$lib/domain/links/responses';
  import { codePath } from '$lib/domain/urls/code';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import { t } from '$lib/ui/languages/t';
  import { nameOf } from '$lib/ui/links/link-paths';
  import { spelled } from '$lib/ui/links/spelled';

  let { link }: { link: OwnerView } = $props();

  const path = $derived(`/${codePath(link.code)}`);
  const others = $derived(
    nameOf(link).ownDomain === null
      ? page.data.mainOrigins.filter((origin) => !link.shortUrl.startsWith(`${origin}/`))
      : [],
  );
</script>

{#if others.length > 0}
  <div class="border-t p-4 sm:p-6">
    <h2 class="text-sm font-medium">{t('The same link on other domains')}</h2>
    <ul class="mt-3 grid grid-cols-1 gap-2">
      {#each others as origin (origin)}
        {@const name = `${spelled(origin).replace(/^https?:\/\//, '')}/${link.code}`}
        <li class="flex items-center justify-between gap-3">
          <span class="min-w-0 font-mono text-sm wrap-anywhere select-all">{name}</span>
          <CopyButton
            text={spelled(origin) + path}
            aria-label={t('Copy {name}', { name })}
            class="btn-small min-w-24"
          />
        </li>
      {/each}
    </ul>
  </div>
{/if}
