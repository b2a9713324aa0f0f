<script lang="ts">
  import { untrack } from 'svelte';
  import { enhance } from '$app/forms';
  import { page } from '$app/state';
  import type { ManageAnswer } from '$lib/domain/links/link-fields';
  import type { ManagedLink } from '$lib/domain/links/responses';
  import { isConflict, type Versions } from '$lib/domain/links/settings';
  import { submission } from '$lib/ui/forms/submission.svelte';
  import { visitorZone } from '$lib/ui/visitor-zone.svelte';
  import EditConflict from '$lib/ui/links/EditConflict.svelte';
  import History from '$lib/ui/links/History.svelte';
  import QrCode from '$lib/ui/links/QrCode.svelte';
  import type { FormLayout } from '$lib/ui/links/shown-fields';
  import { sitePath } from '$lib/ui/site-path';
  import { actionPath, nameOf } from '$lib/ui/links/link-paths';
  import CardForm from './CardForm.svelte';
  import Controls from './Controls.svelte';
  import EditForm from './EditForm.svelte';
  import HistoryControls from './HistoryControls.svelte';
  import LinkSettings from './LinkSettings.svelte';
  import LinkSummary from './LinkSummary.svelte';
  import Outcome from './Outcome.svelte';
  import SaveInBrowser from './SaveInBrowser.svelte';

  interface Props {
    link: ManagedLink & Versions;
    /** Empty if a session has opened the link. */
    token: string;
    answer: ManageAnswer;
    domains: string[];
    layout: FormLayout;
  }

  let { link, token, answer, domains, layout }: Props = $props();

  const zone = visitorZone();
  const request = submission(() => ({ link, token, readOnly: answer.readOnly, powers: answer.powers }));

  // The edit form starts afresh once it has nothing left to save. Other actions leave what was typed.
  let revision = $state(0);
  $effect.pre(() => {
    if (['save', 'nothing', 'discard', 'goBack'].includes(answer.done ?? '')) untrack(() => revision++);
  });
</script>

<div class="mx-auto grid max-w-2xl grid-cols-1 gap-6">
  <div class="flex flex-wrap items-center justify-between gap-3">
    <h1 class="text-xl font-semibold">Manage link</h1>
    {#if link.workspace !== null}
      {#if !token}<a href={sitePath(`/-/links?workspace=${link.workspace}`)} class="btn btn-small">
          All links
        </a>{/if}
    {:else if token}
      {#if !page.data.hidden.includes('saved')}<SaveInBrowser
          {link}
          {token}
          statsToken={answer.statsToken}
        />{/if}
    {:else}
      <a href={sitePath('/-/admin/links')} class="btn btn-small">All links</a>
    {/if}
  </div>
  {#key answer}
    {#if answer.draft && isConflict(answer.failure)}
      <EditConflict conflict={answer.failure} {link}>
        <form
          method="POST"
          action={actionPath('discard')}
          use:enhance={request.submit}
          class="flex flex-wrap gap-2"
        >
          <input type="hidden" name="token" value={token} />
          <button form="edit-link" class="btn">Save mine over it</button>
          <button class="btn">Discard my edits</button>
        </form>
      </EditConflict>
    {:else}
      <Outcome {answer} />
    {/if}
  {/key}
  <LinkSummary {link} {token} />
  {#if answer.readOnly}<LinkSettings {link} />{:else}
    {#key revision}
      <EditForm
        {link}
        {token}
        {domains}
        {layout}
        {request}
        zone={zone.name}
        draft={answer.draft}
        failure={answer.draft && answer.failure}
      />
    {/key}{/if}
  {#if !answer.readOnly && (answer.powers?.setsCard || link.card)}<CardForm
      card={link.card}
      {token}
      {request}
    />{/if}
  <section aria-labelledby="history" class="card p-4">
    <h2 id="history" class="mb-3 font-medium">History</h2>
    <History history={link.history} present={link}>
      {#snippet controls(index)}
        {#if !answer.readOnly && !link.locked}
          <HistoryControls {link} {index} {token} {request} withdraws={answer.powers?.withdraws ?? false} />
        {/if}
      {/snippet}
    </History>
  </section>
  {#if link.state !== 'expired'}<div class="card p-4">
      <QrCode name={nameOf(link)} hasLogo={page.data.hasLogo} />
    </div>{/if}
  {#if !answer.readOnly}<Controls {link} {token} {request} trashDays={answer.powers?.trashDays ?? 0} />{/if}
</div>
