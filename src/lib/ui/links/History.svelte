<!-- @component A link's earlier destinations and rules, newest first, without a heading. They are text: none can be followed. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  import type { Rule } from '$lib/domain/rules/types';
  import { plural } from '$lib/ui/languages/plural';
  import Sentence from '$lib/ui/languages/Sentence.svelte';
  import { t } from '$lib/ui/languages/t';
  import LocalTime from '../LocalTime.svelte';
  import RuleFlow from '../rules/RuleFlow.svelte';
  import StressedUrl from './StressedUrl.svelte';

  interface Entry {
    url: string | null;
    rules: Rule[] | null;
    forwardPath: boolean | null;
    expiredUrl?: string;
    replacedAt: string;
    withdrawn?: true;
  }

  interface Props {
    history: Entry[];
    present: {
      originalUrl: string | null;
      rules: Rule[] | null;
      forwardPath: boolean;
      expiredUrl: string | null;
    };
    controls?: Snippet<[index: number]>;
  }

  let { history, present, controls }: Props = $props();
</script>

{#if history.length === 0}
  <p class="text-sm text-muted">{t('The destination has never been changed.')}</p>
{:else}
  <ol aria-label={t('Earlier destinations')} class="ms-1 grid gap-4 border-s text-sm">
    {#each history as { url, rules, forwardPath, expiredUrl, replacedAt, withdrawn }, index (index)}
      {@const next = history[index - 1] ?? { ...present, url: present.originalUrl }}
      {@const isSame = url === next.url}
      {@const hadOtherRules = isSame && JSON.stringify(rules) !== JSON.stringify(next.rules)}
      <li class="relative min-w-0 ps-4">
        <span aria-hidden="true" class="absolute top-1 -start-1 size-2 rounded-full bg-edge"></span>
        <p class="text-xs text-muted">
          <Sentence text={t('Until {time}')}><LocalTime time={replacedAt} /></Sentence>
        </p>
        {#if withdrawn}<p class="mt-1 text-muted">{t('A destination that was withdrawn')}</p>{/if}
        {#if url === null}
          {#if !withdrawn}<p class="mt-1 text-muted">{t('A destination that was never public')}</p>{/if}
        {:else}
          {#if !isSame}<div class="mt-1"><StressedUrl {url} /></div>
          {:else}
            <p class="mt-1">
              {hadOtherRules ? t('The same destination, but other rules') : t('The same destination')}
            </p>
          {/if}
          {#if hadOtherRules && !rules?.length}<p class="mt-1 text-muted">{t('With no rules')}</p>{/if}
          {#if !forwardPath && next.forwardPath}<p class="mt-1 text-muted">
              {t('With the path not forwarded')}
            </p>{/if}
          {#if !expiredUrl && next.expiredUrl}<p class="mt-1 text-muted">
              {t('With no destination after its end')}
            </p>{/if}
          {#if forwardPath}<p class="mt-1 text-muted">{t('With the path forwarded')}</p>{/if}
          {#if expiredUrl}<p class="mt-1 text-muted">{t('After its end')}</p>
            <StressedUrl url={expiredUrl} />{/if}
        {/if}
        {#if url !== null && rules?.length}
          <details class="mt-1">
            <summary
              class="flex w-fit cursor-pointer list-none items-center gap-1 rounded-sm py-0.5 text-muted hover:text-ink [&::-webkit-details-marker]:hidden"
            >
              <ChevronRight size={16} class="transition-transform [[open]>summary>&]:rotate-90" />
              {plural('With {count} rule', 'With {count} rules', rules.length)}
            </summary>
            <div class="mt-2"><RuleFlow {url} {rules} /></div>
          </details>
        {/if}
        {@render controls?.(index)}
      </li>
    {/each}
  </ol>
{/if}
