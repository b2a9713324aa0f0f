<!-- @component What only a saved link has: its tokens, and being forgotten. -->
<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import { tick } from 'svelte';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import LinkRow from '$lib/ui/link-list/LinkRow.svelte';
  import Menu from '$lib/ui/link-list/Menu.svelte';
  import type { Row } from '$lib/ui/link-list/row';
  import { pathAbout, previewHref } from '$lib/ui/links/link-paths';
  import type { SavedLink } from '$lib/ui/links/saved-link';

  let { link, onremove }: { link: SavedLink & Row; onremove: () => void } = $props();

  const id = $props.id();

  let showsTokens = $state(false);
  let confirming = $state(false);

  async function confirm(asked: boolean): Promise<void> {
    confirming = asked;
    await tick();
    // After the menu has closed, which moves the focus too.
    requestAnimationFrame(() => document.getElementById(`${asked ? 'keep' : 'more'}-${id}`)?.focus());
  }
</script>

{#snippet token(label: string, value: string)}
  <div class="flex flex-col gap-2 rounded-xl bg-sunken p-2 sm:flex-row sm:items-center">
    <p class="min-w-0 grow px-2 py-1">
      <span class="block text-xs text-muted">{label}</span>
      <code class="font-mono break-all select-all">{value}</code>
    </p>
    <CopyButton text={value} aria-label="Copy {label.toLowerCase()}" class="btn-small min-w-24" />
  </div>
{/snippet}

<LinkRow row={link}>
  {#snippet actions(labelId)}
    <a
      href={pathAbout(link.name, '/-/manage/:code')}
      aria-label="Manage"
      title="Manage"
      aria-describedby={labelId}
      class="btn-icon"
    >
      <Pencil size={16} />
    </a>
    <Menu id="more-{id}" label="More" aria-describedby={labelId}>
      <a href={previewHref(link.name, link.shortUrl)} data-sveltekit-reload>Preview</a>
      <button onclick={() => (showsTokens = !showsTokens)}>
        {showsTokens ? 'Hide' : 'Show'}
        {link.statsToken ? 'tokens' : 'token'}
      </button>
      <button onclick={() => confirm(true)} class="text-danger">Remove from this browser</button>
    </Menu>
  {/snippet}
  {#snippet below()}
    <div hidden={!showsTokens} class="space-y-2 px-3 pb-3 sm:px-4">
      {@render token('Manage token', link.manageToken)}
      {#if link.statsToken}{@render token('Statistics token', link.statsToken)}{/if}
    </div>
    {#if confirming}
      <div role="group" aria-labelledby="remove-{id}" class="mx-3 mb-3 rounded-xl bg-danger-pale p-4 sm:mx-4">
        <p id="remove-{id}">
          The link is not deleted, but this browser forgets its token. Without another copy, you can never
          manage it again.
        </p>
        <div class="mt-3 flex gap-2">
          <button onclick={onremove} class="btn btn-small btn-danger">Remove</button>
          <button id="keep-{id}" onclick={() => confirm(false)} class="btn btn-small">Keep</button>
        </div>
      </div>
    {/if}
  {/snippet}
</LinkRow>
