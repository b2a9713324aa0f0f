import type { Card } from '$lib/domain/links/card';

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The page that a preview robot gets. `onward` is for a person who was taken for one. */
export function cardPage({ title, description, imageUrl }: Card, onward: string | null): string {
  const tags = Object.entries({ title, description, image: imageUrl }).flatMap(([name, value]) =>
    value === null ? [] : `<meta property="og:${name}" content="${escaped(value)}">`,
  );
  return [
    '<!doctype html><html><head><meta charset="utf-8"><meta name="robots" content="noindex">',
    `<title>${escaped(title ?? '')}</title><meta property="og:type" content="website">`,
    `<meta name="twitter:card" content="${imageUrl === null ? 'summary' : 'summary_large_image'}">`,
    ...tags,
    `</head><body>${onward === null ? '' : `<a href="${escaped(onward)}">${escaped(onward)}</a>`}</body></html>`,
  ].join('\n');
}
