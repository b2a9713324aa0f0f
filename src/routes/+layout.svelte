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
        class="header-tab"
      >
        {label}
      </a>
    {/each}
  </nav>
{/snippet}

<div class="flex min-h-dvh flex-col">
  <header {...frame.marks} class="border-b bg-surface print:hidden">
    <a href="#content" class="btn absolute top-3 start-4 z-10 not-focus:sr-only">{frame.skip}</a>
    <div class="header-bar">
      <a href={plain ? plain.homeUrl : homePath()} class="header-home">
        {#if data.logo}<img src={data.logo.src} class={data.logo.class} alt="" />{/if}
        <bdi class="site-name">{data.siteName}</bdi>
      </a>
      {#if navigation.main.length > 0}{@render tabs(frame.main, navigation.main)}{/if}
      {#if navigation.member}
        <p class="header-workspace">
          {navigation.member.name}
        </p>
        {@render tabs(frame.workspace, navigation.member.tabs)}
      {/if}
    </div>
  </header>

  <main id="content" class="page-content">
    {@render children()}
  </main>

  <Toaster />

  <footer {...frame.marks} class="border-t print:hidden">
    <div class="footer-bar">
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
