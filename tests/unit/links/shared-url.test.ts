import { expect, it } from 'vitest';
import { BLANK_LINK_FIELDS } from '$lib/domain/links/form-options';
import { sharedFields } from '$lib/ui/links/shared-url';

const A = 'https://example.com/a?b=1&c=%20#d';

it.each<[Record<string, string>, string | undefined]>([
  [{ url: A, text: 'See https://example.org/' }, A],
  [{ url: '', text: A, title: 'https://example.org/' }, A],
  [{ text: `A headline\n${A}\nSent from my phone` }, A],
  [{ text: `Read this: ${A}.` }, A],
  [{ text: `Look (${A})!` }, A],
  [{ text: `“A quote” <${A}>` }, A],
  [{ text: `見て${A}。どう？` }, A],
  [{ text: '(see https://example.com/Mercury_(planet)).' }, 'https://example.com/Mercury_(planet)'],
  [{ text: 'https://example.com/Yahoo!' }, 'https://example.com/Yahoo!'],
  [{ text: `${A} or https://example.org/, but ${A}` }, `${A}\nhttps://example.org/`],
  [{ text: 'No address here', title: A }, A],
  [{ text: ' example.com/page\n' }, 'example.com/page'],
  [{ text: 'Only\nwords' }, 'Only words'],
  [{ text: ' ', customAlias: 'mine' }, undefined],
])('sharing %j fills the form with %j', (query, url) => {
  expect(sharedFields(new URLSearchParams(query), BLANK_LINK_FIELDS)?.url).toBe(url);
});

it('a link to the form cannot set an option', () => {
  const fields = sharedFields(
    new URLSearchParams({ url: A, listed: 'on', password: 'theirs' }),
    BLANK_LINK_FIELDS,
  );
  expect(Object.values(fields!).filter(Boolean)).toEqual([A]);
});
