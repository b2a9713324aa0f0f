<script lang="ts">
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Zap from '@lucide/svelte/icons/zap';
  import { t } from '$lib/ui/languages/t';

  const PROMISES = [
    { Icon: KeyRound, title: t('No account'), text: t('A secret token makes each link yours.') },
    { Icon: EyeOff, title: t('No tracking'), text: t('Clicks are counted. People are not followed.') },
    { Icon: Zap, title: t('No detours'), text: t('Straight there, without ads or waiting.') },
  ];
</script>

<ul class="mt-12 grid gap-6 px-4 text-sm sm:mt-16 sm:grid-cols-3">
  {#each PROMISES as { Icon, title, text } (title)}
    <li class="flex gap-3">
      <Icon size={16} class="mt-0.5 text-accent" />
      <div>
        <p class="font-medium">{title}</p>
        <p class="mt-1 text-muted">{text}</p>
      </div>
    </li>
  {/each}
</ul>
