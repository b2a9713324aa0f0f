<!-- @component What another edit has stored where the refused one would write. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { OwnerView } from '$lib/domain/links/responses';
  import type { Setting } from '$lib/domain/links/option-columns';
  import type { Conflict } from '$lib/domain/links/settings';
  import LocalTime from '$lib/ui/LocalTime.svelte';
  import RuleFlow from '$lib/ui/rules/RuleFlow.svelte';

  interface Props {
    conflict: Conflict;
    link: OwnerView;
    /** The choice between the two. */
    children?: Snippet;
  }

  let { conflict, link, children }: Props = $props();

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
    {#each conflict.settings as { name: setting, label } (setting)}
      {@const time = (setting === 'expiresAt' || setting === 'startsAt') && link[setting]}
      <div>
        <dt class="mb-1 text-xs text-muted first-letter:uppercase">{label}, as saved now</dt>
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
  {@render children?.()}
</section>
