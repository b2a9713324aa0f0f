<!-- @component Keeps a saved link's entry up to date. A new one is saved only on request: the browser may be borrowed. -->
<script lang="ts">
  import type { OwnerView } from '$lib/domain/links/responses';
  import { rememberLink, savedLink } from '$lib/ui/links/saved-links';
  import { sitePath } from '$lib/ui/site-path';
  import { toast } from '$lib/ui/toast.svelte';
  import { refOf } from '$lib/domain/urls/ref';
  import { nameOf } from '$lib/ui/links/link-paths';

  let { link, token, statsToken }: { link: OwnerView; token: string; statsToken?: string } = $props();

  let status = $state<'unsaved' | 'saved' | 'refused'>();

  function save(): void {
    status = rememberLink({ ...link, statsToken }, token) ? 'saved' : 'refused';
  }

  function saveAndTell(): void {
    save();
    if (status === 'saved') toast.show('done', 'This browser now keeps the link and its token.');
    else toast.show('failure', 'Not saved: storage is full or blocked. Keep the manage link yourself.');
  }

  $effect(() => {
    if (savedLink(refOf(nameOf(link)))?.createdAt === link.createdAt) save();
    else status = 'unsaved';
  });
</script>

<div class="text-sm text-muted">
  {#if status === 'unsaved'}
    <button type="button" class="btn btn-small" onclick={saveAndTell}>Save in this browser</button>
  {:else if status === 'saved'}
    <a href={sitePath('/-/saved')} class="link">Saved in this browser</a>
  {:else if status === 'refused'}
    This browser’s storage is full or blocked.
  {/if}
</div>
