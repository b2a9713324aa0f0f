<!-- @component Checks a file, shows what would happen, and imports it: for the admin, or into one workspace. -->
<script lang="ts">
  import { page } from '$app/state';
  import FileUp from '@lucide/svelte/icons/file-up';
  import { tick } from 'svelte';
  import { formatAmount, LIMITS } from '$lib/domain/limits';
  import type { Result } from '$lib/domain/result';
  import { NO_COLUMN, type ColumnChoice, type FileColumn } from '$lib/domain/transfer/columns';
  import type { ImportSummary } from '$lib/domain/transfer/import';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import Columns from './Columns.svelte';
  import Placement from './Placement.svelte';
  import { sendFile, type Progress } from './send-file';
  import Summary from './Summary.svelte';

  interface Props {
    /** Where the file is sent. */
    runPath: string;
    listPath: string;
    hosts: string[];
    /** The admin's choices. */
    workspaces?: { id: string; name: string }[];
    /** A member's workspace, which takes no backup and adds no domain. */
    into?: string;
    maxBytes?: number;
  }

  let { runPath, listPath, hosts, workspaces = [], into, maxBytes = LIMITS.importBytes }: Props = $props();

  let file = $state.raw<File>();
  let dryRun = $state(true);
  let update = $state(false);
  let progress = $state.raw<Progress>();
  let outcome = $state.raw<Result<ImportSummary>>();
  let placement = $state({ domain: '', workspace: '' });
  /** Null until the file is known to be one of links. */
  let oldHosts = $state.raw<ImportSummary['domains'] | null>(null);
  let choice = $state.raw<ColumnChoice>({});
  let columns = $state.raw<FileColumn[]>([]);
  let question = $state<string>();
  let choices = 0;
  let report = $state<HTMLElement>();

  const activity = $derived(progress?.rows === null ? 'Sending' : dryRun ? 'Checking' : 'Importing');

  async function send(chosen: File, isDry: boolean): Promise<void> {
    [dryRun, outcome, progress] = [isDry, undefined, { share: 0, rows: null }];
    const where = { ...placement, update, ...(into && { workspace: into }) };
    const sendWith = (given: ColumnChoice) =>
      sendFile(runPath, chosen, where, given, isDry, (latest) => (progress = latest));
    const answer = await sendWith(choice);
    [columns, question] = [!isDry ? [] : answer.ok ? (answer.value.fileColumns ?? []) : columns, undefined];
    if (!answer.ok && isDry && answer.field?.endsWith('_column')) {
      // A refusal has no columns. A dry run with any choice has them, and what it made of that choice is dropped.
      const lacksUrl = answer.field === 'url_column';
      const trial = await sendWith(lacksUrl ? { url: '1', code: NO_COLUMN } : { ...choice, code: NO_COLUMN });
      if (trial.ok) {
        const chosenAs = (name: string, place: number): string[] =>
          Object.entries(choice).flatMap(([role, given]) =>
            given === name || given === String(place + 1) ? role : [],
          );
        columns = (trial.value.fileColumns ?? []).map((column, place) =>
          lacksUrl ? { ...column, fields: chosenAs(column.name, place) } : column,
        );
        question = answer.message.replace(/ with \w+_column .*/, '.');
      }
    }
    [outcome, progress] = [answer, undefined];
    if (outcome.ok)
      oldHosts = isDry && !outcome.value.format.includes('backup') ? outcome.value.domains : null;
  }

  async function run(isDry: boolean): Promise<void> {
    if (!file) return;
    [oldHosts, columns] = [null, []];
    await send(file, isDry);
    await tick();
    report?.focus({ preventScroll: true });
  }

  /**
   * Checks the file again. The server checks one file at a time, so a choice that is made meanwhile is checked
   * afterwards.
   */
  async function checkAgain(): Promise<void> {
    choices++;
    if (!file || progress) return;
    for (let checked = 0; checked !== choices;) {
      checked = choices;
      await send(file, true);
    }
  }

  function choose({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const chosen = input.files?.[0];
    // Emptied, so that the same file can be chosen again once it is corrected.
    input.value = '';
    if (!chosen) return;
    [file, oldHosts, placement] = [chosen, null, { domain: '', workspace: '' }];
    choice = {};
    void run(true);
  }
</script>

<p class="mt-2 max-w-3xl text-muted">
  Links keep their code, destination, date and clicks. You see what would happen before anything is written,
  and no link that is already here is changed unless you ask for that.
</p>

<label
  class="relative mt-6 flex flex-col items-center gap-1 rounded-2xl border border-dashed border-edge bg-surface p-6 text-center outline-offset-2 outline-accent transition-colors hover:border-accent has-focus-visible:outline-2 has-disabled:opacity-60"
>
  <FileUp size={24} class="mb-1 text-muted" />
  <span id="choose" class="font-medium text-accent">
    Choose {file ? 'another' : 'a'} file, or drop it here
  </span>
  <span id="formats" class="max-w-xl text-sm text-balance text-muted">
    From Shlink, YOURLS, Kutt, Dub, Bitly, Rebrandly, Sink, Chhoto, lenk.cf, Polr, golink or WordPress, the
    redirects of nginx, Apache, Caddy, Netlify, Vercel or Firebase, or a plain list of URLs, also as a
    workbook, up to {maxBytes / 2 ** 20} MB. {into ? '' : 'Or a backup of any size.'}
  </span>
  <input
    type="file"
    aria-labelledby="choose"
    aria-describedby="formats"
    disabled={progress !== undefined}
    onchange={choose}
    class="absolute inset-0 size-full cursor-pointer opacity-0"
  />
</label>
<label class="mt-4 flex items-center gap-3 text-sm">
  <input
    type="checkbox"
    bind:checked={update}
    onchange={checkAgain}
    disabled={progress !== undefined}
    class="size-4 shrink-0"
  />
  Update existing links, in the columns that the file has
</label>
<noscript>
  <p class="mt-4 text-sm">
    This page needs JavaScript. {#if !page.data.hidden.includes('reference')}Without it, <a
        class="link"
        href={sitePath('/-/docs#importFile')}
      >
        send the file to the API
      </a>.{/if}
  </p>
</noscript>

{#if columns.length > 0}
  <Columns
    {columns}
    {choice}
    {question}
    onChange={(next) => {
      choice = next;
      void checkAgain();
    }}
  />
{/if}

{#if oldHosts}
  <Placement bind:placement {oldHosts} {hosts} {workspaces} addsDomains={!into} onChange={checkAgain} />
{/if}

{#if file}
  <section bind:this={report} tabindex="-1" aria-labelledby="report" class="card mt-6 outline-hidden">
    {#if outcome?.ok}
      <Summary
        summary={outcome.value}
        name={file.name}
        {listPath}
        workspace={into ?? placement.workspace}
        {dryRun}
        onConfirm={() => run(false)}
      />
    {:else}
      <div class="p-4 sm:p-6">
        {#if progress}
          <div class="flex items-baseline justify-between gap-4">
            <h2 id="report" class="min-w-0 truncate font-semibold">{activity} {file.name}</h2>
            <span class="shrink-0 text-sm text-muted">
              {#if progress.rows}{formatAmount(progress.rows, 'row')} ·{/if}
              {Math.floor(progress.share * 100)}%
            </span>
          </div>
          <div
            role="progressbar"
            aria-labelledby="report"
            aria-valuenow={Math.floor(progress.share * 100)}
            class="mt-3 h-2 overflow-hidden rounded-full bg-sunken"
          >
            <div
              class="h-full bg-accent-solid transition-[width]"
              style:width="{progress.share * 100}%"
            ></div>
          </div>
        {:else if outcome}
          <h2 id="report" class="font-semibold wrap-anywhere">
            {question
              ? `${file.name} needs your choice`
              : dryRun
                ? `${file.name} cannot be imported`
                : `The import of ${file.name} did not finish`}
          </h2>
          {#if question}<p class="mt-1 text-sm text-muted">
              Choose its columns above. Nothing is written yet.
            </p>{:else}<ErrorText message={outcome.message} />{/if}
          {#if ['unavailable', 'import_running', 'no_disk_space'].includes(outcome.reason)}
            <button class="btn mt-4" onclick={() => run(dryRun)}>Try again</button>
          {/if}
        {/if}
      </div>
    {/if}
  </section>
{/if}
<p role="status" class="sr-only">{progress ? activity : ''}</p>
