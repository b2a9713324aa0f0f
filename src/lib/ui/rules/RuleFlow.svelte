<!--
@component A link's rules as a flow from top to bottom, without a heading. It needs no JavaScript.
With `conditions`, `matchedRule` and `destination` it also traces one visitor's way.
-->
<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import Ban from '@lucide/svelte/icons/ban';
  import Check from '@lucide/svelte/icons/check';
  import CornerDownRight from '@lucide/svelte/icons/corner-down-right';
  import MapPin from '@lucide/svelte/icons/map-pin';
  import X from '@lucide/svelte/icons/x';
  import { page } from '$app/state';
  import { t } from '$lib/ui/languages/t';
  import { flowOf, type Outcome, type Step } from './flow';
  import type { Rule } from '$lib/domain/rules/types';
  import { dateWords } from '$lib/domain/rules/words';
  import StressedUrl from '../links/StressedUrl.svelte';
  import { visitorZone } from '../visitor-zone.svelte';

  interface Props {
    /** Where the link leads when no rule fits. */
    url: string;
    rules: readonly Rule[];
    conditions?: Outcome['conditions'] | null;
    matchedRule?: number | null;
    destination?: string | null;
    /** The visitor is not the reader. Only an English page has such a one. */
    isMadeUp?: boolean;
  }

  let {
    url,
    rules,
    conditions = null,
    matchedRule = null,
    destination = null,
    isMadeUp = false,
  }: Props = $props();

  const zone = visitorZone();
  const steps = $derived(
    flowOf(
      { url, rules },
      conditions && { conditions, matchedRule, destination },
      zone.name,
      page.data.wording,
    ),
  );
  const about = $derived(
    isMadeUp
      ? {
          lands: 'This visitor would land here',
          whom: ', for this visitor',
          alsoFits: 'This fits this visitor too, but an earlier rule comes first.',
        }
      : {
          lands: t('You would land here'),
          whom: t(', for you'),
          alsoFits: t('This fits you too, but an earlier rule comes first.'),
        },
  );

  function opening({ conditions: { length } }: Step, index: number): string {
    if (length === 0) return index === 0 ? t('Everyone') : t('Everyone else');
    if (length === 1) return index === 0 ? t('If') : t('Otherwise, if');
    if (length === 2) return index === 0 ? t('If both are true') : t('Otherwise, if both are true');
    return index === 0 ? t('If all are true') : t('Otherwise, if all are true');
  }
</script>

<ol aria-label={t('Rules, in the order they are tried')} class="text-sm">
  {#each steps as step, index (index)}
    {@const isRule = index < rules.length}
    {@const taken = step.state === 'taken'}
    <li aria-current={taken ? 'step' : undefined}>
      {#if index > 0}
        <div
          aria-hidden="true"
          class={['py-1 ps-4', taken || step.state === 'passed' ? 'text-accent' : 'text-edge']}
        >
          <ArrowDown size={16} />
        </div>
      {/if}
      <div
        class={[
          'grid grid-cols-1 gap-2 rounded-xl border p-3',
          taken && 'border-accent ring-1 ring-accent',
          step.coveredBy !== null && 'border-dashed border-edge',
        ]}
      >
        <p class="flex items-baseline justify-between gap-3">
          <span class="font-medium">{opening(step, index)}</span>
          <span class="shrink-0 text-xs text-muted">
            {isRule ? t('Rule {number}', { number: index + 1 }) : t('Fallback')}
          </span>
        </p>

        {#if step.conditions.length > 0}
          <ul class="grid grid-cols-1 gap-1.5">
            {#each step.conditions as { text, holds, time }, place (place)}
              <li class="flex items-start justify-between gap-3">
                <span class="min-w-0 normal-nums wrap-anywhere">
                  {#if time}
                    {@const date = dateWords(time, zone.name, page.data.wording)}
                    {@const [lead, tail] = text.split(date)}
                    {lead}<time datetime={time}>{date}</time>{tail}
                  {:else}
                    {text}
                  {/if}
                </span>
                {#if holds !== null}
                  {@const Mark = holds ? Check : X}
                  <span
                    class={[
                      'relative flex h-5 min-w-14 px-1.5 shrink-0 items-center justify-center gap-1 rounded-full text-xs font-medium',
                      holds ? 'bg-good-pale text-good' : 'bg-sunken text-muted',
                    ]}
                  >
                    <Mark size={12} />{holds ? t('Yes') : t('No')}<span class="sr-only">{about.whom}</span>
                  </span>
                {/if}
              </li>
            {/each}
          </ul>
        {/if}

        {#if step.targets.length > 1}
          <p class="text-xs text-muted">
            {t('Visitors are shared out by chance, and keep their side for the day.')}
          </p>
        {/if}
        {#each step.targets as target, part (part)}
          <div class={['relative flex gap-2 rounded-lg p-2', target.landed ? 'bg-accent-pale' : 'bg-sunken']}>
            {#if target.share === null}
              <CornerDownRight size={16} class="mt-0.5 text-muted" />
            {:else}
              <span class="min-w-11 shrink-0 font-medium">{target.share}</span>
            {/if}
            <span class="sr-only">{t('go to')}</span>
            <div class="min-w-0 grow">
              <StressedUrl url={target.url} />
              {#if target.landed}
                <p class="mt-1 flex items-center gap-1 font-medium text-accent">
                  <MapPin size={14} />{about.lands}
                </p>
              {/if}
            </div>
          </div>
        {/each}

        {#if step.coveredBy !== null}
          <p class="flex gap-1.5 text-xs text-muted">
            <Ban size={14} class="mt-px" />
            {t('Never reached: rule {number} takes all of these visitors first.', {
              number: step.coveredBy + 1,
            })}
          </p>
        {:else if conditions?.[index]?.before === false}
          <p class="flex gap-1.5 text-xs text-muted">
            <Ban size={14} class="mt-px" />
            {t('No longer reached: its date has passed.')}
          </p>
        {:else if isRule && step.state === 'unasked' && step.conditions.every(({ holds }) => holds)}
          <p class="text-xs text-muted">{about.alsoFits}</p>
        {/if}
      </div>
    </li>
  {/each}
</ol>
