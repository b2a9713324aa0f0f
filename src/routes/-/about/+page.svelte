<script lang="ts">
  import Database from '@lucide/svelte/icons/database';
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import Settings from '@lucide/svelte/icons/settings-2';
  import Sentence from '$lib/ui/languages/Sentence.svelte';
  import { t } from '$lib/ui/languages/t';
  import PageTitle from '$lib/ui/PageTitle.svelte';
  import type { PageProps } from './$types';
  import Shortcuts from './Shortcuts.svelte';
  import { notStored, settings, stored } from './statements';

  let { data }: PageProps = $props();

  const sections = $derived([
    { Icon: Database, heading: t('What is stored'), statements: stored(data) },
    { Icon: EyeOff, heading: t('What is not stored'), statements: notStored(data) },
    { Icon: Settings, heading: t('How this server is set up'), statements: settings(data) },
  ]);
</script>

<PageTitle title={t('About and privacy')} indexed />

<div class="mx-auto max-w-3xl sm:pt-8">
  <h1 class="text-xl font-semibold">{t('About and privacy')}</h1>
  <p class="mt-2 wrap-anywhere text-muted">
    {t(
      '{site} shortens links and counts their clicks. It has no accounts and no advertising. This page follows the server’s current settings.',
      { site: data.siteName },
    )}
  </p>

  {#each sections as { Icon, heading, statements } (heading)}
    <section class="mt-10">
      <h2 class="flex items-center gap-2 font-semibold"><Icon size={16} class="text-accent" />{heading}</h2>
      <dl class="card mt-3 divide-y text-sm">
        {#each Object.entries(statements) as [subject, text] (subject)}
          <div class="grid gap-x-6 gap-y-1 p-4 sm:grid-cols-[10rem_1fr] sm:px-6">
            <dt class="font-medium">{subject}</dt>
            <dd class="text-muted normal-nums">{text}</dd>
          </div>
        {/each}
      </dl>
    </section>
  {/each}

  {#if !data.plain}<Shortcuts origin={data.origin} siteName={data.siteName} />{/if}

  <div class="mt-8 space-y-2 text-sm text-muted">
    <p>{t('A proxy or a hosting company in front of this server may keep logs of its own.')}</p>
    {#if data.contact}
      <p>
        {t('Questions, or a link that is abused? Contact the operator:')}
        <a
          href={/^https?:\/\//i.test(data.contact) ? data.contact : `mailto:${data.contact}`}
          rel="external noreferrer"
          dir="ltr"
          class="link wrap-anywhere underline"
        >
          {data.contact}
        </a>
      </p>
    {/if}
    {#if data.countryData === 'bundled'}
      <p>
        <a href="https://db-ip.com" rel="noreferrer" class="link underline">
          {t('IP Geolocation by DB-IP')}
        </a><Sentence
          text={t(', under <a>CC BY 4.0</a>.')}
          href="https://creativecommons.org/licenses/by/4.0/"
          rel="noreferrer"
        />
      </p>
    {/if}
  </div>
</div>
