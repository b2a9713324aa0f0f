<!-- @component What another edit has stored where the refused one would write, and the choice between the two. -->
<script lang="ts">
  import { enhance } from '$app/forms';
  import type { OwnerView } from '$lib/domain/links/responses';
  import { SETTINGS, type Conflict, type Setting } from '$lib/domain/links/settings';
  import type { Submission } from '$lib/ui/forms/submission.svelte';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import RuleFlow from '$lib/ui/rules/RuleFlow.svelte';
  import { actionPath } from '$lib/ui/links/link-paths';

  interface Props {
    conflict: Conflict;
    link: OwnerView;
    token: string;
    request: Submission;
  }

  let { conflict, link, token, request }: Props = $props();

  function inWords(setting: Setting): string {
    const value = {
      ...link,
      url: link.originalUrl,
      rules: null,
      tags: link.tags.join(', '),
      passwordHash: link.passwordProtected ? 'A new one' : null,
      statsTokenHash: link.privateStats,
    }[setting];
    if (typeof value === 'boolean') return value ? 'On' : 'Off';
    return String(value || 'None');
  }
</script>

<!-- It takes the focus, which scrolls it into view. -->
<!-- svelte-ignore a11y_autofocus -->
<section
  aria-label="Another edit"
  tabindex="-1"
  autofocus
  {@attach (element) => element.focus()}
  class="card grid scroll-mt-6 grid-cols-1 gap-4 border-danger p-4 text-sm outline-hidden"
>
  <p role="alert" class="font-medium text-danger">{conflict.message} What you typed is still below.</p>
  <dl class="grid grid-cols-1 gap-3">
    {#each conflict.settings as setting (setting)}
      {@const time = (setting === 'expiresAt' || setting === 'startsAt') && link[setting]}
      <div>
        <dt class="mb-1 text-xs text-muted first-letter:uppercase">{SETTINGS[setting]}, as saved now</dt>
        <dd class="wrap-anywhere">
          {#if setting === 'rules' && link.rules.length > 0}
            <RuleFlow url={link.originalUrl} rules={link.rules} />
          {:else if time}
            <LocalTime {time} />
          {:else}
            {inWords(setting)}
          {/if}
        </dd>
      </div>
    {/each}
  </dl>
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
</section>
