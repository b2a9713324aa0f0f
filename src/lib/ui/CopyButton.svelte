<!-- @component Copies `text` and shows the outcome. Hidden without JavaScript, so show the text beside it. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Copy from '@lucide/svelte/icons/copy';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import { copyText } from './clipboard';

  interface Props extends HTMLButtonAttributes {
    text: string;
    label?: string;
  }

  let { text, label = 'Copy', class: classes, ...rest }: Props = $props();

  const OUTCOME_SHOWN_MS = 2500;
  const COPIED = { icon: Check, label: 'Copied', spoken: 'Copied to the clipboard.' };
  const REFUSED = { icon: CircleAlert, label: 'Not copied', spoken: 'Not copied. Select the text instead.' };

  let outcome = $state.raw<typeof COPIED>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const Icon = $derived(outcome?.icon ?? Copy);

  async function copy(): Promise<void> {
    outcome = (await copyText(text)) ? COPIED : REFUSED;
    clearTimeout(timer);
    timer = setTimeout(() => (outcome = undefined), OUTCOME_SHOWN_MS);
  }
</script>

<button type="button" class={['btn noscript:hidden', classes]} onclick={copy} {...rest}>
  <Icon size={16} />
  {outcome?.label ?? label}
</button>
<span role="status" class="sr-only">{outcome?.spoken}</span>
