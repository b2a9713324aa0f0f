<!-- @component Keeps a refused load inside the admin layout, which then shows the sign-in form in its place. -->
<script lang="ts">
  import ErrorPage from '../../+error.svelte';
</script>

<ErrorPage />
