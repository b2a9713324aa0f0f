<script lang="ts">
  import type { Reference } from './reference';

  let { subjects }: { subjects: Reference['subjects'] } = $props();

  const BASICS = [
    { id: 'tokens', summary: 'Tokens' },
    { id: 'errors', summary: 'Errors' },
    { id: 'rate-limits', summary: 'Rate limits' },
  ];
</script>

{#each [{ name: 'Basics', calls: BASICS }, ...subjects] as { name, calls } (name)}
  <p class="mt-4 mb-1 px-2 text-xs font-semibold first:mt-0">{name}</p>
  <ul>
    {#each calls as { id, summary } (id)}
      <li>
        <a
          href="#{id}"
          class="block rounded-md px-2 py-1 text-sm text-muted -outline-offset-2 hover:bg-sunken hover:text-ink"
        >
          {summary}
        </a>
      </li>
    {/each}
  </ul>
{/each}
