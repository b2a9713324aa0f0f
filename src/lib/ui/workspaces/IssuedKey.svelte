<!-- @component A new key, the one time that it can be seen: as text, a file, a ShareX file, an invitation and its QR code. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { IssuedKey } from '$lib/domain/workspaces/sign-in';
  import CopyButton from '../CopyButton.svelte';

  let { issued }: { issued: IssuedKey } = $props();

  const id = $props.id();
  const file = $derived(
    [
      `Workspace: ${issued.workspace.name}`,
      `Name: ${issued.name} (${issued.role})`,
      `Key: ${issued.key}`,
      `Invitation: ${issued.invitation}`,
      '',
    ].join('\n'),
  );

  /** After SvelteKit has dropped the focus. It brings the key into view. */
  const takeFocus = (element: HTMLElement): void => void setTimeout(() => element.focus());
</script>

<!-- svelte-ignore a11y_autofocus -->
<section
  aria-labelledby={id}
  tabindex="-1"
  autofocus
  {@attach takeFocus}
  class="card mb-6 scroll-mt-6 border-accent outline-hidden"
>
  <div class="p-4 sm:p-6">
    <h2 {id} class="font-medium wrap-anywhere">Save this key to “{issued.workspace.name}”</h2>
    <p class="mt-1 text-sm text-muted">
      It is shown this once, and cannot be recovered. Whoever has it has the role {issued.role}.
    </p>
    <code class="mt-3 block rounded-xl bg-sunken px-4 py-3 font-mono text-sm break-all select-all">
      {issued.key}
    </code>
    <div class="mt-3 flex flex-wrap gap-2">
      <a
        href="data:text/plain;charset=utf-8,{encodeURIComponent(file.toWellFormed())}"
        download="shrink-key-{issued.workspace.id}-{issued.role}.txt"
        class="btn btn-small"
      >
        <Download size={16} /> Save as a file
      </a>
      <CopyButton text={issued.key} label="Copy key" class="btn-small" />
      {#if issued.sharex}
        <a
          href="data:application/octet-stream,{encodeURIComponent(issued.sharex)}"
          download="shrink-{issued.workspace.id}.sxcu"
          class="btn btn-small"
        >
          <Download size={16} /> ShareX file
        </a>
      {/if}
    </div>
  </div>
  <div class="flex flex-wrap items-center gap-4 border-t p-4 sm:p-6">
    <img
      src="data:image/svg+xml,{encodeURIComponent(issued.qr)}"
      alt="QR code of the invitation"
      width="192"
      height="192"
      class="size-48 shrink-0 rounded-lg border bg-white"
    />
    <div class="min-w-0 grow basis-56 text-sm">
      <h3 class="font-medium">Invitation</h3>
      <p class="mt-1 text-muted">
        Scan it with your phone, or send the link. It holds the key, and signs a browser in.
      </p>
      <code class="mt-3 block font-mono text-xs break-all select-all">{issued.invitation}</code>
      <CopyButton text={issued.invitation} label="Copy invitation" class="btn-small mt-3" />
    </div>
  </div>
</section>
