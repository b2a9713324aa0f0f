<!-- @component The bundled country data's licence asks for this link on each page that shows its results. -->
<script lang="ts">
  import { page } from '$app/state';
</script>

{#if page.data.hasBundledCountries}
  <p class="mt-2 text-center text-xs text-muted">
    <a href="https://db-ip.com" rel="noreferrer" class="link">IP Geolocation by DB-IP</a>
  </p>
{/if}
