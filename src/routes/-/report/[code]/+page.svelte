<script lang="ts">
  import { LIMITS } from '$lib/domain/limits';
  import { REPORT_REASON_NAMES, REPORT_REASONS } from '$lib/domain/abuse/report-reasons';
  import ErrorText from '$lib/ui/forms/ErrorText.svelte';
  import Field from '$lib/ui/forms/Field.svelte';
  import { t } from '$lib/ui/languages/t';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import FormKey from '$lib/ui/forms/FormKey.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import { pageLink, pathAbout, previewHref } from '$lib/ui/links/link-paths';
  import { spelledHost } from '$lib/ui/links/spelled';
  import type { PageProps } from './$types';

  let { data, form }: PageProps = $props();

  const link = $derived(pageLink(data.code));
  const title = $derived(form?.done ? t('Thank you for your report') : t('Report this link'));
  const noteError = $derived(form?.failure?.field === 'note' ? form.failure.message : undefined);
</script>

<PageTitle {title} />

<div class="mx-auto max-w-md pt-4 sm:pt-12">
  <h1 class="text-center text-xl font-semibold text-balance">{title}</h1>
  <p class="mt-2 mb-8 text-center font-mono wrap-anywhere text-muted">
    {spelledHost(data.shortUrl)}/<bdi class="text-ink">{data.code}</bdi>
  </p>

  {#if form?.done}
    <div class="card grid justify-items-center gap-5 p-6 text-center">
      <p role="status">{t('The operator of this site will see your report, and can stop the link.')}</p>
      {#if !data.plain}<a href={sitePath('/')} class="btn btn-primary">{t('Go to the home page')}</a>{/if}
    </div>
  {:else}
    <form method="POST" action={pathAbout(link, '/-/report/:code')} class="card grid gap-5 p-4 sm:p-6">
      <FormKey />
      <fieldset>
        <legend class="label mb-2">{t('What is wrong with it?')}</legend>
        <div class="flex flex-wrap gap-2">
          {#each REPORT_REASONS as reason (reason)}
            <label class="chip">
              <input
                type="radio"
                name="reason"
                value={reason}
                required
                checked={form?.typed?.reason === reason}
              />
              {t(REPORT_REASON_NAMES[reason])}
            </label>
          {/each}
        </div>
      </fieldset>
      <Field
        label={t('Note (optional)')}
        hint={t('Up to {max} characters. Nothing about you is stored with the report, so nobody can reply.', {
          max: LIMITS.reportNoteLength,
        })}
        error={noteError}
      >
        {#snippet children(control)}
          <textarea
            {...control}
            name="note"
            dir="auto"
            rows="4"
            maxlength={LIMITS.reportNoteLength}
            class="input py-2"
            value={form?.typed?.note ?? ''}></textarea>
        {/snippet}
      </Field>
      {#if form?.failure && !noteError}<ErrorText message={form.failure.message} />{/if}
      <div class="flex flex-wrap gap-2">
        <button class="btn btn-primary">{t('Send report')}</button>
        <a href={previewHref(link, data.shortUrl)} class="btn">{t('Back to the preview')}</a>
      </div>
    </form>
  {/if}
</div>
