<!-- @component One trending link. It leads to the preview, since a title is only its owner's word. -->
<script lang="ts">
  import type { TrendingLink } from '$lib/domain/statistics/schema';
  import { whatOpens } from '$lib/domain/urls/destinations/what-opens';
  import { nameOf, pathAbout, previewHref } from '$lib/ui/links/link-paths';
  import { spelledHost } from '$lib/ui/links/spelled';

  let { link, place, topScore }: { link: TrendingLink; place: number; topScore: number } = $props();

  const name = $derived(nameOf(link));
  const shortName = $derived(`${spelledHost(link.shortUrl)}/${link.code}`);
  const score = $derived(
    link.score.toLocaleString('en-US', { maximumFractionDigits: link.score < 10 ? 2 : 0 }),
  );
</script>

<li class="flex items-center gap-3 p-4 sm:gap-4">
  <span aria-hidden="true" class="w-5 shrink-0 text-center text-sm font-medium text-muted">{place}</span>
  <div class="min-w-0 grow">
    <a
      href={previewHref(name, link.shortUrl)}
      class="line-clamp-2 rounded-sm font-medium wrap-anywhere hover:underline"
    >
      <bdi>{link.title ?? shortName}</bdi>
    </a>
    <p class="mt-0.5 text-sm wrap-anywhere text-muted">
      Leads to <span class="font-medium text-ink">
        {whatOpens(link.originalUrl) ?? new URL(link.originalUrl).host}
      </span>
    </p>
  </div>
  <a href={pathAbout(name, '/-/stats/:code')} class="group w-12 shrink-0 rounded-sm text-right sm:w-32">
    <span class="sr-only">Statistics of {link.code}, score</span>
    <span class="text-sm font-semibold group-hover:underline">{score}</span>
    <svg aria-hidden="true" class="mt-1 h-1.5 w-full rounded-full bg-sunken">
      <rect width="{Math.max(3, (100 * link.score) / topScore)}%" height="100%" rx="3" class="fill-accent" />
    </svg>
  </a>
</li>
