<script lang="ts">
  import { sitePath } from '$lib/ui/site-path';

  let { name }: { name: string } = $props();
</script>

<span class="flex min-w-0 items-center gap-2.5">
  <img src={sitePath('/-/icon.svg')} alt="" width="28" height="28" class="size-7 shrink-0" />
  <span class="truncate text-lg font-semibold tracking-tight">{name}</span>
</span>
