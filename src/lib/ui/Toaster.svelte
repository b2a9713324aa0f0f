<!--
@component
Shows and announces the toast. The live region is always there, since screen readers miss one that arrives with
its text. A failure, or a toast with Undo, stays until it is dismissed or replaced, or the page is left.
-->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import X from '@lucide/svelte/icons/x';
  import { beforeNavigate } from '$app/navigation';
  import { t } from '$lib/ui/languages/t';
  import { toast } from './toast.svelte';

  const SHOWN_MS = 3000;
  const READING_MS_PER_CHARACTER = 60;

  let region: HTMLElement;
  let atTop = $state(false);
  let cameFrom: EventTarget | null = null;

  /** Leaves the bottom while the main button, the focused control or a phone's keyboard is there. */
  function place(): void {
    if (!toast.current || region.contains(document.activeElement)) return;
    const { left, right, height } = region.getBoundingClientRect();
    const covers = [...document.querySelectorAll('.btn-primary, main :focus')].some((control) => {
      const box = control.getBoundingClientRect();
      return (
        box.bottom > innerHeight - height && box.top < innerHeight && box.right > left && box.left < right
      );
    });
    atTop = covers || (visualViewport?.height ?? innerHeight) < innerHeight - height;
  }

  function dismiss(): void {
    if (region.contains(document.activeElement) && cameFrom instanceof HTMLElement) cameFrom.focus();
    toast.dismiss();
  }

  $effect(() => {
    place();
    if (toast.current?.kind !== 'done' || toast.current.undo) return;
    const timer = setInterval(
      () => region.matches(':hover, :focus-within') || toast.dismiss(),
      SHOWN_MS + toast.current.message.length * READING_MS_PER_CHARACTER,
    );
    return () => clearInterval(timer);
  });

  beforeNavigate(toast.dismiss);
</script>

<!-- The focus also moves while Svelte updates the page, when no state may change. -->
<svelte:window
  onscroll={place}
  onresize={place}
  onfocusin={() => queueMicrotask(place)}
  onkeydown={({ key }) => key === 'Escape' && dismiss()}
/>

<section
  bind:this={region}
  aria-label={t('Notifications')}
  aria-live="polite"
  class={[
    'pointer-events-none fixed inset-x-0 z-20 mx-auto w-fit max-w-lg p-4',
    atTop ? 'top-0' : 'bottom-0',
  ]}
>
  {#key toast.current}
    {#if toast.current}
      <div class={['toast', toast.current.kind === 'failure' && 'border-danger']}>
        {#if toast.current.kind === 'done'}
          <Check size={16} class="mt-2 text-good" />
        {:else}
          <CircleAlert size={16} class="mt-2 text-danger" />
        {/if}
        <p class="min-w-0 py-1.5 wrap-anywhere">{toast.current.message}</p>
        {#if toast.current.undo}
          <button form="undo" name="ids" value={toast.current.undo} class="btn btn-small">Undo</button>
        {/if}
        <button
          type="button"
          aria-label={t('Dismiss')}
          onclick={dismiss}
          onfocus={({ relatedTarget }) => (cameFrom = relatedTarget)}
          class="cursor-pointer rounded-lg p-2 text-muted transition-colors hover:bg-sunken hover:text-ink"
        >
          <X size={16} />
        </button>
      </div>
    {/if}
  {/key}
</section>
