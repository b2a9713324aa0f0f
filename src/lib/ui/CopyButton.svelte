<!-- @component Copies `text` and toasts the outcome. Hidden without JavaScript, so show the text beside it. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Copy from '@lucide/svelte/icons/copy';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import { t } from '$lib/ui/languages/t';
  import { copyText } from './clipboard';
  import { toast } from './toast.svelte';

  interface Props extends HTMLButtonAttributes {
    text: string;
    label?: string;
  }

  let { text, label = t('Copy'), class: classes, ...rest }: Props = $props();

  const OUTCOME_SHOWN_MS = 2500;

  // Only the icon changes: a screen reader would say a new label as well as the toast.
  let Icon = $state.raw(Copy);
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function copy(): Promise<void> {
    const copied = await copyText(text);
    if (copied) toast.show('done', t('Copied to the clipboard.'));
    else toast.show('failure', t('Not copied: the browser refused. Select the text and copy it yourself.'));
    Icon = copied ? Check : CircleAlert;
    clearTimeout(timer);
    timer = setTimeout(() => (Icon = Copy), OUTCOME_SHOWN_MS);
  }
</script>

<button type="button" class={['btn noscript:hidden', classes]} onclick={copy} {...rest}>
  <Icon size={16} />
  {label}
</button>
