<!-- Never shown: a page can have the status 404 only by failing to load, and then +error.svelte is drawn. -->
