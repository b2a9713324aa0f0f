<script lang="ts">
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Zap from '@lucide/svelte/icons/zap';

  const PROMISES = [
    { Icon: KeyRound, title: 'No account', text: 'A secret token makes each link yours.' },
    { Icon: EyeOff, title: 'No tracking', text: 'Clicks are counted. People are not followed.' },
    { Icon: Zap, title: 'No detours', text: 'Straight there, without ads or waiting.' },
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
