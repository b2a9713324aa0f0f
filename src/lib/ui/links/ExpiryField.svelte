<script lang="ts">
  import { page } from '$app/state';
  import { CUSTOM_EXPIRY } from '$lib/domain/links/link-fields';
  import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '$lib/domain/time';
  import { t } from '$lib/ui/languages/t';
  import ErrorText from '../forms/ErrorText.svelte';
  import TextField from '../forms/TextField.svelte';

  interface Props {
    choice: string;
    time: string;
    zone: string;
    choiceError?: string;
    timeError?: string;
    defaultTtlSeconds: number | null;
  }

  let {
    choice = $bindable(),
    time = $bindable(),
    zone,
    choiceError,
    timeError,
    defaultTtlSeconds,
  }: Props = $props();

  const PRESETS_MS = [HOUR_MS, DAY_MS, 7 * DAY_MS, 30 * DAY_MS];
  const UNITS_MS = Object.entries({ day: DAY_MS, hour: HOUR_MS, minute: MINUTE_MS });

  /** Formats a lifetime in the largest unit that leaves no remainder: “7 days”, “90 minutes”. */
  function lifetime(ms: number): string {
    const [unit, unitMs] = UNITS_MS.find(([, unitMs]) => ms % unitMs === 0) ?? ['second', SECOND_MS];
    return (ms / unitMs).toLocaleString(page.data.wording.locale, {
      style: 'unit',
      unit,
      unitDisplay: 'long',
    });
  }

  const choices = $derived([
    { value: '', label: defaultTtlSeconds === null ? t('Never') : t('Default') },
    ...PRESETS_MS.map((ms) => ({ value: String(ms / SECOND_MS), label: lifetime(ms) })),
    { value: CUSTOM_EXPIRY, label: t('Custom') },
  ]);

  /** Clears a half-typed date. In a hidden control it would stop the form, with nothing to show why. */
  function dropHalfTypedTime({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const control = currentTarget.form?.elements.namedItem('expires_at');
    if (control instanceof HTMLInputElement && !control.validity.valid) control.value = '';
  }
</script>

<fieldset class="group/expiry min-w-0">
  <legend class="label mb-2">{t('Expires')}</legend>
  <div class="grid grid-cols-3 gap-2 sm:grid-cols-6">
    {#each choices as { value, label } (value)}
      <label class="chip">
        <input type="radio" name="ttl_seconds" {value} bind:group={choice} onchange={dropHalfTypedTime} />
        {label}
      </label>
    {/each}
  </div>
  {#if choiceError}
    <ErrorText message={choiceError} />
  {:else if defaultTtlSeconds !== null}
    <p class="mt-2 text-xs text-muted">
      {t('By default, a link here lasts {lifetime}.', { lifetime: lifetime(defaultTtlSeconds * SECOND_MS) })}
    </p>
  {/if}

  <!-- Shown by CSS, so that it works without JavaScript. -->
  <div class="mt-4 hidden group-has-[[value=custom]:checked]/expiry:block">
    <TextField
      label={t('Date and time')}
      hint={t('Time zone: {zone}', { zone: zone.replaceAll('_', ' ') })}
      error={timeError}
      bind:value={time}
      type="datetime-local"
      name="expires_at"
      class="sm:max-w-xs"
    />
  </div>
</fieldset>
