<!-- @component Changes the selected links: the form, its preview, the progress and the result. Then the recent changes. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import { invalidateAll } from '$app/navigation';
  import { page } from '$app/state';
  import type { ChangeAnswer, ChangeReport, ChangesPage } from '$lib/domain/changes/page';
  import type { JobProgress } from '$lib/domain/changes/selection';
  import { linkLabel } from '$lib/domain/changes/words';
  import { formatAmount, formatCount } from '$lib/domain/limits';
  import { pickedQuery, queryOf } from '$lib/domain/links/list-page';
  import { ALL_WORKSPACES } from '$lib/domain/workspaces/workspace';
  import ErrorText from '../forms/ErrorText.svelte';
  import FormKey from '../forms/FormKey.svelte';
  import TextField from '../forms/TextField.svelte';
  import SelectionFields from '../link-list/SelectionFields.svelte';
  import SelectionWords from '../link-list/SelectionWords.svelte';
  import PageTitle from '../PageTitle.svelte';
  import Differences from './Differences.svelte';
  import OptionChoice from './OptionChoice.svelte';
  import RecentChanges from './RecentChanges.svelte';
  import { sendJob } from './send-job';
  import { sitePath } from '../site-path';

  let { listPath, changing }: { listPath: string; changing: ChangesPage } = $props();

  const posted: ChangeAnswer = page.form ?? {};
  let answer = $state.raw(posted);
  let fields = $state({ ...untrack(() => changing.blank), ...posted.typed });
  let from = $state(posted.typed?.from ?? '');
  let to = $state(posted.typed?.to ?? '');
  let progress = $state.raw<JobProgress>();
  let outcome = $state<HTMLElement>();

  const { view, picked, kind } = $derived(changing);
  const { report, failure, typed = {} } = $derived(answer);
  const query = $derived(`${queryOf(view)}${pickedQuery(picked)}`);
  const form = $derived({ method: 'POST' as const, action: `?/run&${query}&ask=${kind}`, onsubmit });
  const title = $derived(
    !picked ? 'Recent changes' : kind === 'set' ? 'Set an option' : 'Replace in destinations',
  );

  async function onsubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }): Promise<void> {
    event.preventDefault();
    if (progress) return;
    const body = new FormData(event.currentTarget);
    progress = { done: 0, total: 0 };
    const path = `${sitePath('/-/links/changes/run')}?${queryOf({ ...view, workspace: view.workspace ?? ALL_WORKSPACES })}`;
    const result = await sendJob<ChangeReport>(path, body, (latest) => (progress = latest));
    const sent = Object.fromEntries(body) as ChangeAnswer['typed'];
    // Without a server, reading the page again would put an error page in its place.
    if (result.ok ? !result.value.preview : (await fetch(sitePath('/readyz')).catch(() => null))?.ok)
      await invalidateAll();
    [answer, progress] = [result.ok ? { report: result.value, typed: sent } : { failure: result }, undefined];
    await tick();
    outcome?.focus();
  }

  /** A preview is of what the form held then. */
  function dropPreview(): void {
    if (report?.preview) answer = {};
  }
</script>

{#snippet button(name: 'undo' | 'finish', id: string)}
  <form {...form}>
    <FormKey />
    <input type="hidden" {name} value={id} />
    <button class="btn btn-small">{name === 'undo' ? 'Undo' : 'Finish'}</button>
  </form>
{/snippet}

<PageTitle {title} />

<div class="mb-6 flex flex-wrap items-center justify-between gap-3">
  <h1 class="text-xl font-semibold">{title}</h1>
  <a href="{listPath}?{query}" class="btn">Back to the links</a>
</div>

{#if picked}
  <form {...form} oninput={dropPreview} class="card mb-6 grid grid-cols-1 gap-5 p-4 sm:p-6">
    <SelectionWords {picked} {view} />
    <SelectionFields {picked} />
    {#if kind === 'set'}
      <OptionChoice bind:fields chosen={posted.typed?.option} hosts={changing.hosts} />
    {:else}
      <TextField
        label="Replace"
        hint="The start of the destinations, such as https://old.example/shop."
        name="from"
        bind:value={from}
        required
      />
      <TextField label="With" hint="The rest of each destination stays." name="to" bind:value={to} required />
    {/if}
    <button class={['btn justify-self-start', !report?.preview?.changed && 'btn-primary']}>Preview</button>
  </form>
{/if}

{#if progress}
  <label class="card sticky top-4 z-10 mb-6 block p-4 text-sm">
    {progress.total
      ? `${formatCount(progress.done)} of ${formatAmount(progress.total, 'link')}`
      : 'Looking at the links…'}
    <progress
      {...progress.total ? { value: progress.done, max: progress.total } : {}}
      class="mt-2 block w-full accent-accent"
    ></progress>
  </label>
{/if}

<section bind:this={outcome} tabindex="-1" aria-label="Outcome" class="outline-hidden *:mb-6">
  {#if failure}
    <div><ErrorText message={failure.message} /></div>
  {:else if report}
    {#key report}
      <div class="card">
        <div class="flex flex-wrap items-center justify-between gap-3 p-4 sm:p-6">
          <h2 class="font-semibold">{report.message}</h2>
          {#if report.preview?.changed}
            <form {...form}>
              <FormKey />
              {#each Object.entries(typed) as [name, value] (name)}<input
                  type="hidden"
                  {name}
                  {value}
                />{/each}
              <input type="hidden" name="previewed_at" value={report.preview.at} />
              <button class="btn btn-primary">Change {formatAmount(report.preview.changed, 'link')}</button>
            </form>
          {:else if report.id}{@render button('undo', report.id)}{/if}
        </div>
        {#if report.refusedCount > 0}
          <ul aria-label="Refused links" class="space-y-2 border-t p-4 text-sm wrap-anywhere sm:p-6">
            {#each report.refused as link, index (index)}
              <li><bdi class="font-medium">{linkLabel(link)}</bdi>: {link.message}</li>
            {/each}
            {#if report.refusedCount > report.refused.length}
              <li class="text-muted">And {formatCount(report.refusedCount - report.refused.length)} more.</li>
            {/if}
          </ul>
        {/if}
        <Differences sample={report.sample} />
      </div>
    {/key}
  {/if}
</section>

{#if picked}<h2 class="mb-3 font-semibold">Recent changes</h2>{/if}
<RecentChanges changes={changing.changes} {button} />
