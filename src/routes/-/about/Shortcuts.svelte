<!-- @component The quicker ways to the form: the bookmarklet and the installed app. And to a link: the address bar. -->
<script lang="ts">
  import Bookmark from '@lucide/svelte/icons/bookmark';
  import Zap from '@lucide/svelte/icons/zap';
  import { page } from '$app/state';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import Sentence from '$lib/ui/languages/Sentence.svelte';
  import { t } from '$lib/ui/languages/t';
  import { sitePath } from '$lib/ui/site-path';

  let { origin, siteName }: { origin: string; siteName: string } = $props();

  const bookmarklet = $derived(
    `javascript:void(window.open(${JSON.stringify(`${origin}${page.data.home}?url=`)}+encodeURIComponent(location.href),"_blank","noopener"))`,
  );
  let clicked = $state(false);

  function explain(event: MouseEvent): void {
    event.preventDefault();
    clicked = true;
  }
</script>

<section id="shortcuts" class="mt-10">
  <h2 class="flex items-center gap-2 font-semibold">
    <Zap size={16} class="text-accent" />{t('Shorten from anywhere')}
  </h2>
  <dl class="card mt-3 divide-y text-sm">
    <div class="grid gap-x-6 gap-y-1 p-4 sm:grid-cols-[10rem_1fr] sm:px-6">
      <dt class="font-medium">{t('Bookmarklet')}</dt>
      <dd class="min-w-0 text-muted">
        <p>
          {t(
            'Drag this button to your bookmarks bar, or copy it as a bookmark’s address. On any page, the bookmark opens the form with that page’s address filled in.',
          )}
        </p>
        <div class="mt-3 flex flex-wrap gap-2">
          <a href={bookmarklet} onclick={explain} class="btn btn-small max-w-full cursor-grab">
            <Bookmark size={16} /><span class="truncate">{t('Shorten with {site}', { site: siteName })}</span>
          </a>
          <CopyButton text={bookmarklet} aria-label={t('Copy the bookmarklet')} class="btn-small" />
        </div>
        <p role="status" class={{ 'mt-3 text-ink': clicked }}>
          {clicked ? t('It works from your bookmarks: drag it there first.') : ''}
        </p>
      </dd>
    </div>
    <div class="grid gap-x-6 gap-y-1 p-4 sm:grid-cols-[10rem_1fr] sm:px-6">
      <dt class="font-medium">{t('As an app')}</dt>
      <dd class="text-muted normal-nums">
        {t(
          'Choose “Install” or “Add to Home Screen” in your browser’s menu. Your saved links open without a connection, and on Android, “Share” in any app can fill the form.',
        )}
      </dd>
    </div>
    <div class="grid gap-x-6 gap-y-1 p-4 sm:grid-cols-[10rem_1fr] sm:px-6">
      <dt class="font-medium">{t('In the address bar')}</dt>
      <dd class="min-w-0 text-muted">
        <p>
          <Sentence
            text={t(
              'Your browser can add this site as a search engine, from its <a>OpenSearch description</a> or from the address below. Give it the keyword “go”. Then “go docs” opens /docs, and “go q two words” hands the words to a link /q that forwards its path.',
            )}
            href={sitePath('/-/opensearch.xml')}
            rel="external"
          />
        </p>
        <code class="mt-3 block font-mono break-all text-ink select-all">{origin}/-/go?q=%s</code>
      </dd>
    </div>
  </dl>
</section>
