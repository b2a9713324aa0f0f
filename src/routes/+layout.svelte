<script lang="ts">
  import '../app.css';
  import { APP_HOME } from '$lib/domain/urls/app-home';
  import { homePath, sitePath } from '$lib/ui/site-path';
  import Toaster from '$lib/ui/Toaster.svelte';
  import type { LayoutProps } from './$types';

  let { data, children }: LayoutProps = $props();

  const { frame, navigation, plain, wording } = $derived(data);

  // The router may go from a translated page to an English one, and back.
  $effect(() => {
    document.documentElement.lang = wording.language;
    document.documentElement.dir = wording.dir;
  });

  /** In the installed app, `/` is outside the scope, and the browser would put its address bar over the page. */
  function stayInApp({ target }: Event): void {
    if (!matchMedia('(display-mode: standalone)').matches || !(target instanceof Element)) return;
    target.closest(`a[href="${sitePath('/')}"]`)?.setAttribute('href', sitePath(APP_HOME));
  }
</script>

<svelte:head>
  <link
    rel="search"
    type="application/opensearchdescription+xml"
    title={data.siteName}
    href={sitePath('/-/opensearch.xml')}
  />
</svelte:head>
<svelte:document onclickcapture={stayInApp} />

{#snippet tabs(name: string, links: typeof data.navigation.main)}
  <nav aria-label={name} class="flex flex-wrap py-2 sm:gap-1">
    {#each links as { id, path, label } (id)}
      <a
        href={sitePath(path)}
        aria-current={navigation.current === id ? 'page' : undefined}
        class="rounded-lg px-1.5 sm:px-3 py-2 text-sm font-medium text-muted transition-colors hover:text-ink aria-[current]:bg-sunken aria-[current]:text-ink"
      >
        {label}
      </a>
    {/each}
  </nav>
{/snippet}

<div class="flex min-h-dvh flex-col">
  <header {...frame.marks} class="border-b bg-surface print:hidden">
    <a href="#content" class="btn absolute top-3 start-4 z-10 not-focus:sr-only">{frame.skip}</a>
    <div class="mx-auto flex min-h-16 max-w-5xl flex-wrap items-center justify-between gap-x-6 px-4 sm:px-6">
      <a href={plain ? plain.homeUrl : homePath()} class="my-3 flex min-w-0 items-center gap-2.5 rounded-lg">
        {#if data.logo}<img src={data.logo.src} class={data.logo.class} alt="" />{/if}
        <bdi class="truncate text-lg font-semibold tracking-tight">{data.siteName}</bdi>
      </a>
      {#if navigation.main.length > 0}{@render tabs(frame.main, navigation.main)}{/if}
      {#if navigation.member}
        <p class="min-w-0 flex-[1_1_5rem] truncate border-s ps-6 text-sm font-semibold">
          {navigation.member.name}
        </p>
        {@render tabs(frame.workspace, navigation.member.tabs)}
      {/if}
    </div>
  </header>

  <main id="content" class="mx-auto w-full max-w-5xl grow px-4 pt-8 pb-16 sm:px-6">
    {@render children()}
  </main>

  <Toaster />

  <footer {...frame.marks} class="border-t print:hidden">
    <div
      class="mx-auto flex max-w-5xl flex-wrap justify-between gap-x-6 gap-y-1 px-4 py-6 text-xs text-muted sm:px-6"
    >
      <p class="font-medium wrap-anywhere">{data.siteName}</p>
      <div class="flex flex-wrap gap-x-4 gap-y-2">
        {plain ? '' : frame.note}
        {#each data.brandLinks as link (link)}<a href={link.url} rel="external" class="link wrap-anywhere">
            {link.label}
          </a>{/each}
        {#each navigation.footer as { path, label } (path)}<a href={sitePath(path)} class="link">
            {label}
          </a>{/each}
        <button popovertarget="languages" class="link language-switch">{frame.language}</button>
        <!-- Without an action, which a script that posts the home form would take for that form’s. -->
        <form id="languages" popover method="POST" class="menu">
          {#each frame.choices as { tag, name } (tag)}
            <button formaction={sitePath('/-/language')} name="language" value={tag} lang={tag || undefined}>
              {name}
            </button>
          {/each}
        </form>
      </div>
    </div>
  </footer>
</div>
