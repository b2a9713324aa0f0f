<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import FieldTable from './FieldTable.svelte';
  import Prose from './Prose.svelte';
  import type { Call } from './reference';

  let { call }: { call: Call } = $props();

  const METHOD_COLOURS: Record<string, string> = {
    GET: 'bg-good-pale text-good',
    DELETE: 'bg-danger-pale text-danger',
  };
</script>

{#snippet heading(text: string)}
  <h4 class="mt-6 mb-2 text-xs font-semibold tracking-wide text-muted uppercase">{text}</h4>
{/snippet}

{#snippet outcome({ status, description }: Call['answers'][number])}
  <code class="font-medium">{status}</code>
  <span class="min-w-0 grow text-muted normal-nums"><Prose text={description} /></span>
{/snippet}

<article id={call.id} class="card mt-6 scroll-mt-6 p-4 sm:p-6">
  <div class="flex flex-wrap items-baseline justify-between gap-x-6 gap-y-1">
    <h3 class="font-semibold"><a href="#{call.id}" class="rounded-sm hover:underline">{call.summary}</a></h3>
    <p class="text-xs text-muted">{call.terms.join(' · ')}</p>
  </div>
  <p class="mt-3 flex items-baseline gap-2 font-mono text-sm">
    <span
      class={[
        'rounded-md px-2 py-1 text-xs font-semibold',
        METHOD_COLOURS[call.method] ?? 'bg-accent-pale text-accent',
      ]}
    >
      {call.method}
    </span>
    <span class="min-w-0 wrap-anywhere">{call.path}</span>
  </p>
  <p class="mt-3 text-sm text-muted"><Prose text={call.description} /></p>

  <div class="relative mt-4 flex items-start gap-3 rounded-lg border bg-sunken p-3 max-sm:flex-col">
    <pre class="min-w-0 grow py-1.5 text-xs leading-5 break-all whitespace-pre-wrap"><code>{call.curl}</code
      ></pre>
    <CopyButton text={call.curl} class="btn-small" aria-label="Copy the example: {call.summary}" />
  </div>

  {#each call.inputs as { title, rows } (title)}
    {@render heading(title)}
    <FieldTable label="{call.summary}: {title}" {rows} marksRequired />
  {/each}

  {@render heading('Answers')}
  {#each call.answers as answer (answer.status)}
    {#if answer.rows.length > 0}
      <details class="group border-t text-sm">
        <summary class="flex cursor-pointer items-start gap-3 rounded-sm py-2.5">
          {@render outcome(answer)}
          <span class="flex shrink-0 items-center gap-1 font-medium text-accent">
            Fields <ChevronRight size={16} class="transition-transform group-open:rotate-90" />
          </span>
        </summary>
        <div class="mb-3 rounded-lg border px-3">
          <p class="py-2 text-xs text-muted"><Prose text={answer.form} /></p>
          <FieldTable label="{call.summary}: answer {answer.status}" rows={answer.rows} />
        </div>
      </details>
    {:else}
      <p class="flex items-start gap-3 border-t py-2.5 text-sm">
        {@render outcome(answer)}
        <span class="text-xs leading-5 text-muted max-sm:hidden"><Prose text={answer.form} /></span>
      </p>
    {/if}
  {/each}

  {#if call.failures.length > 0}
    <details class="group border-t text-sm">
      <summary class="flex cursor-pointer items-start gap-3 rounded-sm pt-2.5">
        <span class="grow font-mono text-muted">{call.failures.map(({ status }) => status).join(' ')}</span>
        <span class="flex shrink-0 items-center gap-1 font-medium text-accent">
          Errors <ChevronRight size={16} class="transition-transform group-open:rotate-90" />
        </span>
      </summary>
      <dl class="mt-3 grid grid-cols-[auto_minmax(0,1fr)] gap-x-3 gap-y-2 rounded-lg border p-3 font-mono">
        {#each call.failures as { status, reasons } (status)}
          <dt class="font-medium">{status}</dt>
          <dd class="text-muted">{reasons.join(', ')}</dd>
        {/each}
      </dl>
    </details>
  {/if}
</article>
