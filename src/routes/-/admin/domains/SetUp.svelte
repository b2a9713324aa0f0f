<!-- @component What a domain needs outside Shrink: its DNS record, and its place in the proxy. -->
<script lang="ts">
  import CopyButton from '$lib/ui/CopyButton.svelte';

  let { origin, mainHostname }: { origin: string; mainHostname: string } = $props();

  const { hostname } = $derived(new URL(origin));
  const isNamed = $derived(/\.[a-z][^.]*$/.test(mainHostname));
  const steps = $derived([
    {
      name: 'DNS record',
      text: isNamed
        ? `At the top of a zone, where a CNAME cannot stand, copy the A and AAAA records of ${mainHostname}.`
        : 'Put in this server’s public address, and add an AAAA record if it has one in IPv6.',
      lines: isNamed ? `${hostname}. CNAME ${mainHostname}.` : `${hostname}. A SERVER_ADDRESS`,
    },
    {
      name: 'Caddy',
      text: 'Shrink’s own Caddyfile needs no change: it gets the certificate at the first visit. To another, add this with Shrink’s address.',
      lines: `${origin} {\n  reverse_proxy 127.0.0.1:3000\n}`,
    },
    {
      name: 'nginx',
      text: `Add the name in both server blocks, add it to the certificate, and reload nginx.`,
      lines: `server_name ${hostname};`,
    },
  ]);
</script>

<section aria-labelledby="set-up" class="card p-4">
  <h2 id="set-up" class="font-medium">Bring its visitors here</h2>
  <p class="mt-1 text-sm wrap-anywhere text-muted">
    Do the same for www.{hostname} if you want it: it serves the same links.
  </p>
  {#each steps as { name, text, lines } (name)}
    <h3 class="mt-4 text-sm font-medium">{name}</h3>
    <p class="mt-1 text-sm wrap-anywhere text-muted">{text}</p>
    <div class="mt-2 flex flex-col gap-2 rounded-xl bg-sunken p-2 sm:flex-row sm:items-center">
      <code class="min-w-0 grow px-2 py-1.5 font-mono text-sm wrap-anywhere whitespace-pre-wrap">
        {lines}
      </code>
      <CopyButton text={lines} aria-label="Copy: {name}" class="btn-small min-w-24" />
    </div>
  {/each}
</section>
