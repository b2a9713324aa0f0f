<script lang="ts">
  import type { Statistics } from '$lib/domain/statistics/schema';
  import List from './List.svelte';

  let { statistics }: { statistics: Statistics } = $props();

  const REGIONS = new Intl.DisplayNames('en', { type: 'region' });
  const NAMES = new Map([
    ['direct', 'Direct or unknown'],
    ['unknown', 'Unknown'],
    ['other', 'All others'],
  ]);

  const referrers = $derived(
    statistics.referrers.map(({ domain, clicks }) => ({ name: NAMES.get(domain) ?? domain, clicks })),
  );
  const countries = $derived(
    statistics.countries.map(({ country, clicks }) =>
      /^[A-Z]{2}$/.test(country)
        ? { name: REGIONS.of(country) ?? country, note: country, clicks }
        : { name: NAMES.get(country) ?? country, clicks },
    ),
  );
  const campaigns = $derived(
    statistics.campaigns.map(({ source, medium, campaign, clicks }) => {
      if (source === 'other' && !medium && !campaign) return { name: 'All others', clicks };
      const [name = '', ...rest] = [campaign, source, medium].filter((part) => part !== null);
      return { name, note: rest.join(' / '), clicks };
    }),
  );
  const destinations = $derived(
    (statistics.destinations ?? []).map(({ url, clicks }) => ({ name: NAMES.get(url) ?? url, clicks })),
  );
</script>

<div class="grid grid-cols-1 gap-4 sm:gap-6 md:grid-cols-2 md:*:last:odd:col-span-2">
  <List title="Referrers" column="Site" rows={referrers}>
    The sites that visitors come from will show here.
  </List>
  <List title="Countries" column="Country" rows={countries}>
    The countries that visitors are in will show here.
  </List>
  <List title="Campaigns" column="Name, source, medium" rows={campaigns}>
    To tell your channels apart, share the link as
    <code class="mt-1 block font-mono wrap-anywhere text-ink">/{statistics.code}?utm_source=newsletter</code>
  </List>
  {#if destinations.length > 0}<List title="Destinations" column="Address" rows={destinations} />{/if}
</div>
