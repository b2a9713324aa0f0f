<!-- @component The bundled country data's licence asks for this link on each page that shows its results. -->
<script lang="ts">
  import { page } from '$app/state';
  import { t } from '$lib/ui/languages/t';
</script>

{#if page.data.hasBundledCountries}
  <p class="mt-2 text-center text-xs text-muted">
    <a href="https://db-ip.com" rel="noreferrer" class="link">{t('IP Geolocation by DB-IP')}</a>
  </p>
{/if}
