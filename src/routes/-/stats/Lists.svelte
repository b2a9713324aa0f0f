<script lang="ts">
  import type { Analytics } from '$lib/domain/statistics/analytics';
  import type { Asked } from '$lib/domain/statistics/periods';
  import { labelOf, pathAbout, setOfHost } from '$lib/ui/links/link-paths';
  import { dateName } from '$lib/ui/statistics/chart';
  import { campaignRow, countryRow, domainRow, namedRow } from '$lib/ui/statistics/rows';
  import List from './List.svelte';
  import WorldMap from './WorldMap.svelte';

  /** `code` is given for one link. */
  let { shown, asked, code }: { shown: Analytics; asked: Asked; code?: string } = $props();

  const { clicks, scans, devices } = $derived(shown);
  const countries = $derived(shown.countries.map(countryRow));
  const links = $derived(
    shown.links.map((link) => {
      const name = { code: link.code, ownDomain: link.domain && setOfHost(link.domain) };
      return {
        name: labelOf(name),
        href: pathAbout(name, '/-/stats/:code', { ...asked }),
        clicks: link.clicks,
      };
    }),
  );
  const ways = $derived(
    [
      { name: 'QR code', clicks: scans },
      { name: 'Any other way', clicks: clicks - scans },
    ]
      .filter((way) => way.clicks > 0)
      .sort((one, other) => other.clicks - one.clicks),
  );
  const NONE = 'No clicks in this period.';
</script>

{#if shown.listsFrom > shown.from}
  <p class="text-sm text-muted">
    The lists count from {dateName(shown.listsFrom)}. Earlier clicks are in the figures and the chart{code ===
    undefined
      ? ''
      : ', and in the lists of All time'}.
  </p>
{/if}
<div class="grid grid-cols-1 gap-4 sm:gap-6 md:grid-cols-2">
  {#if code === undefined}
    <div class="md:col-span-2">
      <List title="Top links" column="Link" rows={links} total={clicks}>{NONE}</List>
    </div>
  {/if}
  <List
    title="Sources"
    column="Service or site"
    rows={shown.sources.map((row) => domainRow(row.source, row.clicks))}
  >
    The services and sites that visitors come from will show here.
  </List>
  <List
    title="Referrers"
    column="Domain"
    rows={shown.referrers.map((row) => domainRow(row.domain, row.clicks))}
  >
    {NONE}
  </List>
  <div class="card grid grid-cols-1 md:col-span-2 md:grid-cols-2">
    <List title="Countries" column="Country" rows={countries} bare>
      The countries that visitors are in will show here.
    </List>
    <WorldMap {countries} />
  </div>
  <List title="Campaigns" column="Name, source, medium" rows={shown.campaigns.map(campaignRow)}>
    To tell your channels apart, share a link as
    <code class="mt-1 block font-mono wrap-anywhere text-ink">/{code ?? 'menu'}?utm_source=newsletter</code>
  </List>
  <List title="Scans" column="Opened through" rows={ways}>
    QR codes from these pages are counted apart from other clicks.
  </List>
  {#if shown.destinations?.length}
    <div class="md:col-span-2">
      <List
        title="Destinations"
        column="Address"
        rows={shown.destinations.map((row) => namedRow({ name: row.url, clicks: row.clicks }))}
      />
    </div>
  {/if}
  {#if devices}
    <div class="grid grid-cols-1 gap-4 sm:gap-6 md:col-span-2 lg:grid-cols-3">
      <List title="Devices" column="Type" rows={devices.types.map(namedRow)}>{NONE}</List>
      <List title="Systems" column="System" rows={devices.systems.map(namedRow)}>{NONE}</List>
      <List title="Browsers" column="Browser" rows={devices.browsers.map(namedRow)}>{NONE}</List>
    </div>
  {/if}
</div>
