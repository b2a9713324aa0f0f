<!-- @component A link's QR code, with colours and downloads. It holds a form, so keep it out of other forms. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { LinkName } from '$lib/domain/urls/ref';
  import { t } from '$lib/ui/languages/t';
  import { labelOf, pathAbout, queryFor } from './link-paths';

  let { name: link, hasLogo = false }: { name: LinkName; hasLogo?: boolean } = $props();

  const FORMATS = ['png', 'svg'];
  const DOWNLOAD_SIZE_PX = '1024';
  /** Of 255. Below this, cameras start to miss the code. */
  const MIN_BRIGHTNESS_GAP = 100;

  // Only a finished choice counts: dragging in the picker would ask for an image at every step.
  const colours = $state({ fg: '#000000', bg: '#ffffff' });

  let countsScans = $state(true);
  let showsLogo = $state(true);
  const isBlank = $derived(colours.fg === colours.bg);
  /** The API's own address may be on another host, which the content security policy refuses. */
  const imagePath = $derived(
    pathAbout(link, '/api/v1/qr/:code.svg', {
      ...(!isBlank && colours),
      scans: String(countsScans),
      logo: hasLogo ? String(showsLogo) : undefined,
    }),
  );

  function brightness(hex: string): number {
    const rgb = parseInt(hex.slice(1), 16);
    return 0.299 * (rgb >> 16) + 0.587 * ((rgb >> 8) & 255) + 0.114 * (rgb & 255);
  }
</script>

{#snippet colour(name: keyof typeof colours, label: string, fullLabel: string)}
  <label class="flex cursor-pointer items-center gap-2 text-sm text-muted">
    <input
      type="color"
      {name}
      value={colours[name]}
      aria-label={fullLabel}
      onchange={({ currentTarget }) => (colours[name] = currentTarget.value)}
      class="size-6 shrink-0 cursor-pointer overflow-hidden rounded-md border border-edge [&::-moz-color-swatch]:border-0 [&::-webkit-color-swatch]:border-0 [&::-webkit-color-swatch-wrapper]:p-0"
    />
    {label}
  </label>
{/snippet}

<!-- In a tab of its own, so that a refusal cannot replace a page that shows a token once. -->
<form target="_blank" aria-label={t('QR code')} class="flex flex-wrap items-center gap-4">
  <img
    src={imagePath}
    alt={t('QR code of {name}', { name: labelOf(link) })}
    width="112"
    height="112"
    class="size-28 shrink-0 rounded-lg border bg-white"
  />
  <!-- A GET form replaces the query of its action. -->
  {#each new URLSearchParams(queryFor(link.ownDomain)) as [name, value] (name)}<input
      type="hidden"
      {name}
      {value}
    />{/each}
  <input type="hidden" name="size" value={DOWNLOAD_SIZE_PX} />
  <div class="grid min-w-0 grow basis-40 gap-3">
    <div class="flex flex-wrap gap-x-4 gap-y-2">
      {@render colour('fg', t('Pattern'), t('Pattern colour'))}
      {@render colour('bg', t('Background'), t('Background colour'))}
    </div>
    <label class="flex cursor-pointer items-center gap-2 text-sm text-muted">
      <input type="checkbox" name="scans" value="true" bind:checked={countsScans} class="size-4" />{t(
        'Count scans apart',
      )}
    </label>
    {#if hasLogo}
      <label class="flex cursor-pointer items-center gap-2 text-sm text-muted">
        <input type="checkbox" name="logo" value="true" bind:checked={showsLogo} class="size-4" />With logo
      </label>
    {/if}
    <div class="flex gap-2">
      {#each FORMATS as format (format)}
        <button
          formaction={pathAbout(link, `/-/qr/:code/${format}`)}
          aria-label={t('Download {format}', { format: format.toUpperCase() })}
          disabled={isBlank}
          class="btn btn-small px-2.5"
        >
          <Download size={14} />{format.toUpperCase()}
        </button>
      {/each}
    </div>
    {#if brightness(colours.bg) - brightness(colours.fg) < MIN_BRIGHTNESS_GAP}
      <p role="status" class="text-xs text-danger">
        {isBlank
          ? t('The two colours are the same, so the image would be blank.')
          : t('This may not scan. Use a dark pattern on a light background.')}
      </p>
    {/if}
  </div>
</form>
