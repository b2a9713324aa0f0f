<!-- @component A domain's name, logo, colour and footer links, beside a preview that follows the typing. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { DEFAULT_COLOR, HEX_COLOR, longHex } from '$lib/domain/domains/palette';
  import type { DomainView } from '$lib/domain/domains/schema';
  import { LIMITS } from '$lib/domain/limits';
  import type { Failure } from '$lib/domain/result';
  import Field from '$lib/ui/forms/Field.svelte';
  import TextField from '$lib/ui/forms/TextField.svelte';
  import { sitePath } from '$lib/ui/site-path';
  import BrandPreview from './BrandPreview.svelte';

  interface Props {
    domain: DomainView;
    defaultName: string;
    /** What a refused form held. */
    typed?: Record<string, string | undefined>;
    failure?: Failure;
  }

  let { domain, defaultName, typed, failure }: Props = $props();

  const LOGO_KB = LIMITS.logoBytes / 1024;
  const rows = Array.from({ length: LIMITS.brandLinks }, (_, row) => row);
  const draft = $state(
    untrack(() => {
      // Empty rows are left out as the server leaves them out, so that a refusal's index finds its row.
      const links = typed
        ? rows
            .map((row) => ({ label: typed[`label.${row}`]?.trim(), url: typed[`url.${row}`]?.trim() }))
            .filter(({ label, url }) => label || url)
        : domain.brand?.links;
      return {
        name: typed?.brand_name ?? domain.brand?.name ?? '',
        color: typed?.color ?? domain.brand?.color ?? '',
        links: rows.map((row) => ({ label: links?.[row]?.label ?? '', url: links?.[row]?.url ?? '' })),
        removesLogo: typed?.remove_logo !== undefined,
      };
    }),
  );
  let chosenLogo = $state<string | null>(null);

  const host = $derived(encodeURIComponent(domain.host));
  const color = $derived(HEX_COLOR.test(draft.color.trim()) ? longHex(draft.color.trim()) : DEFAULT_COLOR);
  const storedLogo = $derived(
    domain.logoUrl && sitePath(`/-/logo${new URL(domain.logoUrl).search}&domain=${host}`),
  );
  const errorOf = (name: string): string | undefined =>
    failure?.field?.replace(/\[(\d)\]/, '.$1') === name ? failure.message : undefined;

  function showChosen({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const file = input.files?.[0];
    chosenLogo = null;
    input.setCustomValidity(
      file && file.size > LIMITS.logoBytes ? `A logo can have at most ${LOGO_KB} KB.` : '',
    );
    if (!input.reportValidity() || !file) return;
    // The pages' policy allows `data:` images, and no `blob:` ones.
    const reader = new FileReader();
    reader.onload = () => (chosenLogo = reader.result as string);
    reader.readAsDataURL(file);
  }
</script>

<!-- Not enhanced: the main domain's colours and icons come with a whole page. -->
<form
  method="POST"
  action="?/brand&host={host}"
  enctype="multipart/form-data"
  aria-labelledby="brand"
  class="card"
>
  <input type="hidden" name="host" value={domain.host} />
  <div class="p-4">
    <h2 id="brand" class="font-medium">Brand</h2>
    <p class="mt-1 text-sm text-muted">
      With any of these set, visitors get plain pages that show this brand, without the navigation.
    </p>
  </div>
  <div class="grid grid-cols-1 gap-6 px-4 pb-4 md:grid-cols-[3fr_2fr]">
    <div class="grid grid-cols-1 content-start gap-5">
      <TextField
        label="Name"
        error={errorOf('brand.name')}
        name="brand_name"
        maxlength={LIMITS.brandNameLength}
        placeholder={defaultName}
        dir="auto"
        bind:value={draft.name}
      />
      <Field
        label="Logo"
        hint="PNG or SVG, up to {LOGO_KB} KB. It is shown on white. Turn an SVG’s text into outlines, or icons and QR codes will lack it."
        error={errorOf('logo')}
      >
        {#snippet children(control)}
          <input
            {...control}
            type="file"
            name="logo"
            accept="image/png,image/svg+xml"
            onchange={showChosen}
            class="input py-2 text-sm file:me-3 file:font-medium file:text-accent"
          />
        {/snippet}
      </Field>
      {#if storedLogo}
        <label class="flex gap-3 text-sm">
          <input type="checkbox" name="remove_logo" bind:checked={draft.removesLogo} class="mt-0.5 size-4" />
          Remove the logo
        </label>
      {/if}
      <div class="grid grid-cols-[1fr_auto] items-start gap-3">
        <TextField
          label="Colour"
          hint="In hex. Text gets a readable shade of it."
          error={errorOf('brand.color')}
          name="color"
          placeholder={DEFAULT_COLOR}
          class="font-mono"
          bind:value={draft.color}
        />
        <input
          type="color"
          aria-label="Pick a colour"
          value={color}
          oninput={({ currentTarget }) => (draft.color = currentTarget.value)}
          class="mt-7 size-10 cursor-pointer noscript:hidden"
        />
      </div>
      {#each draft.links as link, row (row)}
        <!-- There is always one empty row, until all are used. -->
        {#if row === 0 || draft.links.slice(row - 1).some(({ label, url }) => label || url)}
          <div class="grid items-start gap-3 sm:grid-cols-[1fr_2fr]">
            <TextField
              label="Footer link {row + 1}"
              error={errorOf(`brand.links.${row}.label`)}
              name="label.{row}"
              maxlength={LIMITS.brandNameLength}
              placeholder="Imprint"
              dir="auto"
              bind:value={link.label}
            />
            <TextField
              label="Address of link {row + 1}"
              error={errorOf(`brand.links.${row}.url`)}
              name="url.{row}"
              inputmode="url"
              placeholder="https://example.com/imprint"
              bind:value={link.url}
            />
          </div>
        {/if}
      {/each}
    </div>
    <BrandPreview
      name={draft.name.trim() || defaultName}
      {color}
      logo={chosenLogo ?? (draft.removesLogo ? null : storedLogo)}
      labels={draft.links.map(({ label }) => label).filter(Boolean)}
    />
  </div>
  <div class="flex justify-end border-t p-4"><button class="btn max-sm:w-full">Save the brand</button></div>
</form>
