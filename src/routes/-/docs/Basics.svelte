<!-- @component What holds for every call: tokens, errors and rate limits. -->
<script lang="ts">
  import FieldTable from './FieldTable.svelte';
  import Prose from './Prose.svelte';
  import type { Reference } from './reference';

  let { reference }: { reference: Reference } = $props();
</script>

{#snippet heading(id: string, title: string, text: string)}
  <h2 {id} class="mt-12 scroll-mt-6 text-lg font-semibold">{title}</h2>
  <p class="mt-2 mb-4 text-sm text-muted"><Prose {text} /></p>
{/snippet}

{@render heading(
  'tokens',
  'Tokens',
  'Send a token as `Authorization: Bearer …`. The examples use a link named `menu`, which the first one creates, and expect its manage token in `$TOKEN`. `$WORKSPACE` and `$KEY_ID` are the ids of a workspace and of one of its keys.',
)}
<dl class="grid gap-4 text-sm sm:grid-cols-2">
  {#each reference.tokens as { name, description } (name)}
    <div class="rounded-xl border bg-surface p-4">
      <dt class="font-medium">{name}</dt>
      <dd class="mt-1 text-muted"><Prose text={description} /></dd>
    </div>
  {/each}
</dl>

{@render heading(
  'errors',
  'Errors',
  'Every failure has the same body. A 429 or 503 also says in `Retry-After` how many seconds to wait.',
)}
<FieldTable label="The fields of a failure" rows={reference.failureFields} />
<details class="border-y text-sm">
  <summary class="cursor-pointer rounded-sm py-2.5 font-medium text-accent">
    All {reference.reasons.length} reasons
  </summary>
  <table class="w-full text-left" aria-label="Reasons">
    <thead class="text-xs text-muted">
      <tr class="*:py-2 *:pr-3 *:font-medium">
        <th scope="col">Status</th><th scope="col">Reason</th><th scope="col">Error</th>
      </tr>
    </thead>
    <tbody>
      {#each reference.reasons as { reason, status, title } (reason)}
        <tr class="border-t align-top *:py-2 *:pr-3">
          <td><code>{status}</code></td>
          <th scope="row" class="font-medium"><code>{reason}</code></th>
          <td class="text-muted">{title}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</details>

{@render heading(
  'rate-limits',
  'Rate limits',
  'Each client has its own allowance, which the forms and the API share. These are the defaults, and the operator may scale them. Redirects have no limit.',
)}
<dl class="border-b text-sm">
  {#each reference.rateLimits as { calls, limit } (calls)}
    <div class="flex justify-between gap-6 border-t py-2.5">
      <dt>{calls}</dt>
      <dd class="shrink-0 text-muted">{limit}</dd>
    </div>
  {/each}
</dl>
