import { phrase, type Translate } from '$lib/domain/languages/wording';

export interface PublicPage {
  title: string;
  description: string;
}

/** What search engines and link cards read in a page's head. */
export interface PageHead {
  canonical: string;
  meta: ({ content: string } & ({ name: string } | { property: string }))[];
  /** With no character that HTML would take for markup. */
  jsonLd: string;
}

export const SITE_DESCRIPTION = phrase('Turn a long URL into a short link, with no account and no tracking.');

/** The pages that search engines may list, by path. None of them shows anything of a user's. */
export const PUBLIC_PAGES: Record<string, PublicPage> = {
  '/': { title: phrase('Shorten a link'), description: SITE_DESCRIPTION },
  '/-/unshorten': {
    title: 'Unshorten a link',
    description: 'See where a short link leads, redirect by redirect, before you open it.',
  },
  '/-/docs': {
    title: 'API reference',
    description:
      'Create, edit and measure short links over HTTP: every route, with its fields and an example.',
  },
  '/-/about': {
    title: phrase('About and privacy'),
    description: phrase('What this URL shortener stores, what it does not, and how this server is set up.'),
  },
};

const CARD = {
  path: '/-/card.png',
  width: '1200',
  height: '630',
  alt: phrase('A long address shrinks into a short link.'),
};

function structuredData(path: string, page: PublicPage, origin: string, siteName: string): object {
  const site = { '@type': 'WebSite', name: siteName, url: `${origin}/` };
  const shared = { url: origin + path, description: page.description, image: origin + CARD.path };
  const application = {
    '@type': 'WebApplication',
    name: siteName,
    applicationCategory: 'UtilitiesApplication',
    operatingSystem: 'Any',
  };
  const subject = path === '/' ? application : { '@type': 'WebPage', name: page.title };
  return { '@context': 'https://schema.org', '@graph': [site, { ...subject, ...shared }] };
}

/** Builds a public page's metadata. Returns null for any other page. */
export function pageHead(path: string, origin: string, siteName: string, t: Translate): PageHead | null {
  const english = PUBLIC_PAGES[path];
  if (english === undefined) return null;
  const page = { title: t(english.title), description: t(english.description) };
  const { description } = page;
  const canonical = origin + path;
  const card = {
    title: [page.title, siteName].filter(Boolean).join(' · '),
    description,
    image: origin + CARD.path,
    'image:alt': t(CARD.alt),
  };
  const openGraph = {
    type: 'website',
    site_name: siteName,
    url: canonical,
    ...card,
    'image:width': CARD.width,
    'image:height': CARD.height,
  };
  const twitter = { card: 'summary_large_image', ...card };
  return {
    canonical,
    meta: [
      { name: 'description', content: description },
      ...Object.entries(openGraph).map(([key, content]) => ({ property: `og:${key}`, content })),
      ...Object.entries(twitter).map(([key, content]) => ({ name: `twitter:${key}`, content })),
    ],
    jsonLd: JSON.stringify(structuredData(path, page, origin, siteName)).replace(
      /[<>&]/g,
      (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
    ),
  };
}
