import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

describe('a bulk call', () => {
  const bulk = (body: object) => shrink.api('POST', '/api/v1/shorten/bulk', { body });

  it('answers for each URL in order, and a bad one stops no other', async () => {
    const { status, body } = await bulk({
      urls: ['example.com/a', 'hello', 'example.com/b'],
      ttl_seconds: 60,
    });
    expect(status).toBe(207);
    expect(body.data).toMatchObject([
      {
        url: 'example.com/a',
        success: true,
        data: { originalUrl: 'https://example.com/a', expiresAt: expect.any(String) },
      },
      { url: 'hello', success: false, reason: 'invalid_url', error: expect.stringContaining('domain') },
      { url: 'example.com/b', success: true },
    ]);
    expect((await shrink.visit(`/${body.data[2].data.code}`)).headers.location).toBe('https://example.com/b');
  });

  it.each([
    [0, 400],
    [50, 207],
    [51, 400],
  ])('with %i URLs is a %i', async (count, status) => {
    expect((await bulk({ urls: Array(count).fill('example.com') })).status).toBe(status);
  });
});

describe('campaign tags', () => {
  const TAGS = { utm_source: 'news letter', utm_medium: 'e+mail', utm_campaign: 'ü&=' };
  const QUERY = 'utm_source=news%20letter&utm_medium=e%2Bmail&utm_campaign=%C3%BC%26%3D';
  const tag = (body: object) => shrink.api('POST', '/api/v1/shorten/utm', { body });

  it.each([
    ['example.com', `/?${QUERY}`],
    ['example.com/?a+b&r=a%3Db&flag#top', `/?a+b&r=a%3Db&flag&${QUERY}#top`],
    ['example.com/?utm_source=old&x=1&utm%5Fmedium=old&utm_term=kept', `/?x=1&utm_term=kept&${QUERY}`],
  ])('are added to %s, and the rest stays as it was', async (url, tagged) => {
    const { status, body } = await tag({ url, ...TAGS });
    const taggedUrl = `https://example.com${tagged}`;
    expect(status).toBe(201);
    expect(body.data).toMatchObject({
      taggedUrl,
      originalUrl: taggedUrl,
      utm: { source: 'news letter', term: null },
    });
  });

  it.each(Object.keys(TAGS))('need %s', async (field) => {
    expect((await tag({ url: 'example.com', ...TAGS, [field]: undefined })).body.field).toBe(field);
  });
});
