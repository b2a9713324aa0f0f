<!-- @component What the caller's role may do to one link. -->
<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import { enhance } from '$app/forms';
  import { MAIN } from '$lib/domain/domains/domain';
  import type { ListAnswer, ListPage } from '$lib/domain/links/list-page';
  import type { OwnerView } from '$lib/domain/links/responses';
  import { refOf } from '$lib/domain/urls/ref';
  import { nameOf, pathAbout, previewHref } from '../../links/link-paths';
  import Menu from '../Menu.svelte';
  import type { Browsing } from './browsing.svelte';
  import { inPlace } from './in-place';

  interface Props {
    link: OwnerView;
    may: ListPage['may'];
    browse: Browsing;
    labelId: string;
    onAnswer(answer: ListAnswer): void;
  }

  let { link, may, browse, labelId, onAnswer }: Props = $props();

  const name = $derived(nameOf(link));
  const isBanned = $derived(link.state === 'banned');
</script>

<form method="POST" action={browse.action('open')} use:enhance={inPlace(onAnswer)} class="flex">
  <input type="hidden" name="code" value={name.code} />
  <input type="hidden" name="ownDomain" value={name.ownDomain ?? MAIN} />
  {#if may.edit}
    <button aria-label="Edit" title="Edit" aria-describedby={labelId} class="btn-icon">
      <Pencil size={16} />
    </button>
  {/if}
  <Menu label="More" aria-describedby={labelId}>
    {#if may.edit}<a href={pathAbout(name, '/-/manage/:code')}>All settings</a>{/if}
    <a href={pathAbout(name, '/-/stats/:code')}>Statistics</a>
    <a href={previewHref(name, link.shortUrl)} rel="external">Preview</a>
    <a href={pathAbout(name, '/-/qr/:code/png', { scans: 'true' })} download>Download QR code</a>
    {#if may.edit}
      <button formaction={browse.action(link.enabled ? 'disable' : 'enable')}>
        {link.enabled ? 'Disable' : 'Enable'}
      </button>
    {/if}
    {#if may.ban}
      <button formaction={browse.action(isBanned ? 'unban' : 'ban')}>{isBanned ? 'Unban' : 'Ban'}</button>
    {/if}
    {#if may.edit}<button form="selection" name="delete" value={refOf(name)} class="text-danger">
        Delete…
      </button>{/if}
  </Menu>
</form>
