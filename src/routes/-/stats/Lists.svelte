<script lang="ts">
  import { page } from '$app/state';
  import { LIMITS } from '$lib/domain/limits';
  import type { Analytics } from '$lib/domain/statistics/analytics';
  import type { Asked } from '$lib/domain/statistics/periods';
  import { labelOf, pathAbout, setOfHost } from '$lib/ui/links/link-paths';
  import { allCampaigns } from '$lib/ui/statistics/campaigns';
  import { dateName } from '$lib/ui/statistics/chart';
  import { campaignRow, countryRow, namedRow, sourceRows } from '$lib/ui/statistics/rows';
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
        note: link.title ?? undefined,
        detail: link.originalUrl ?? undefined,
        href: page.data.onlyReports ? undefined : pathAbout(name, '/-/stats/:code', { ...asked }),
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
</script>

{#if shown.listsFrom > shown.from}
  <p class="text-sm text-muted">
    The lists count from {dateName(shown.listsFrom)}. Earlier clicks are in the figures and the chart{code ===
    undefined
      ? ''
      : ', and in the lists of All time'}.
  </p>
{/if}
<div class="flex flex-wrap gap-4 empty:hidden sm:gap-6">
  {#if code === undefined}<List title="Top links" column="Link" rows={links} total={clicks} wide />{/if}
  <List title="Sources" column="Service or site" rows={sourceRows(shown)} />
  <List
    title="Campaigns"
    column="Name, source, medium"
    rows={allCampaigns(shown).map(campaignRow)}
    total={clicks}
    caveat={links.length === LIMITS.topLinks && shown.linkCampaigns.length > 0
      ? `Destinations count for the top ${LIMITS.topLinks} links only.`
      : undefined}
  />
  {#if scans > 0}<List title="Scans" column="Opened through" rows={ways} />{/if}
  {#if countries.length > 0}
    <div class="card grid basis-full grid-cols-1 md:grid-cols-2 print:break-inside-avoid print:grid-cols-2">
      <List title="Countries" column="Country" rows={countries} bare />
      <WorldMap {countries} />
    </div>
  {/if}
  <List
    title="Destinations"
    column="Address"
    rows={(shown.destinations ?? []).map((row) => namedRow({ name: row.url, clicks: row.clicks }))}
    wide
  />
  {#if devices}
    <List title="Devices" column="Type" rows={devices.types.map(namedRow)} />
    <List title="Systems" column="System" rows={devices.systems.map(namedRow)} />
    <List title="Browsers" column="Browser" rows={devices.browsers.map(namedRow)} />
  {/if}
</div>
