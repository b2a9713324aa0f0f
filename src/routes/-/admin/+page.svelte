<script lang="ts">
  import PageTitle from '$lib/ui/PageTitle.svelte';
</script>

<PageTitle title="Admin" />

<h1 class="text-xl font-semibold">Overview</h1>
