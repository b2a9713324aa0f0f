<!-- @component Where a link ended, and each step on the way. The URLs are text: anyone may have written them. -->
<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Split from '@lucide/svelte/icons/split';
  import { formatAmount } from '$lib/domain/limits';
  import { MAX_REDIRECTS, type StoppedBy, type Unshortened } from '$lib/domain/visits/unshorten';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import StressedUrl from '$lib/ui/links/StressedUrl.svelte';

  let { chain }: { chain: Unshortened } = $props();

  const STOPS: Record<StoppedBy, { label: string; text: string }> = {
    loop: { label: 'Loop', text: 'The redirects go round in a circle, and never arrive.' },
    too_many_hops: { label: 'Stopped', text: `It was still redirecting after ${MAX_REDIRECTS} steps.` },
    unreachable: { label: 'No answer', text: 'This address gave no usable answer in time.' },
    blocked: {
      label: 'Not followed',
      text: 'This was not followed. It is a private address, not a web address, or a page or protected link of this server.',
    },
  };

  const stop = $derived(chain.stoppedBy && STOPS[chain.stoppedBy]);
  const lastStatus = $derived(chain.redirectChain.at(-1)?.statusCode ?? 0);
  const warning = $derived(
    stop?.text ?? (lastStatus >= 400 && `This address answers with error ${lastStatus}.`),
  );
  const host = $derived(/^https?:\/\/(?:[^/]*@)?([^/]+)/.exec(chain.destinationUrl)?.[1]);
</script>

<section aria-labelledby="chain-end" class="card">
  <div class="p-4 sm:p-6">
    <div class="flex items-start justify-between gap-4">
      <h2 id="chain-end" class="min-w-0">
        <span class="block text-sm text-muted">{stop ? 'The trail stops at' : 'It leads to'}</span>
        <span class="block text-lg font-semibold wrap-anywhere">{host ?? 'an app or a file'}</span>
      </h2>
      <CopyButton text={chain.destinationUrl} class="btn-small" />
    </div>
    <div class="mt-2 text-sm"><StressedUrl url={chain.destinationUrl} collapseOverLength={240} /></div>
    {#each chain.redirectChain as { previewUrl }, index (index)}
      {#if previewUrl}
        <p class="mt-4 flex gap-2 rounded-lg bg-accent-pale p-3 text-sm">
          <Split size={16} class="mt-0.5 text-accent" />
          <span>
            Step {index + 1} is a dynamic link: it can lead elsewhere for other people, or at another time.
            <a href={previewUrl} class="link whitespace-nowrap underline">See its rules</a>
          </span>
        </p>
      {/if}
    {/each}
    {#if warning}
      <p class="mt-4 flex gap-2 rounded-lg bg-danger-pale p-3 text-sm text-danger">
        <CircleAlert size={16} class="mt-0.5" />
        {warning}
      </p>
    {/if}
  </div>

  <div class="border-t p-4 sm:p-6">
    <h3 class="label">
      {chain.redirectCount === 0 ? 'No redirects' : formatAmount(chain.redirectCount, 'redirect')}
    </h3>
    <ol class="mt-3 grid grid-cols-1 gap-3">
      {#each chain.redirectChain as { url, statusCode }, index (index)}
        <li class="flex items-start gap-3">
          <span
            aria-hidden="true"
            class="grid size-6 shrink-0 place-items-center rounded-full border text-xs text-muted"
          >
            {index + 1}
          </span>
          <div class="min-w-0 grow pt-0.5 text-sm"><StressedUrl {url} /></div>
          <span class="shrink-0 rounded-md bg-sunken px-2 py-1 text-xs font-medium text-muted">
            {statusCode ?? stop?.label}
          </span>
        </li>
      {/each}
    </ol>
  </div>
</section>
