// openapi.test.ts compiles this beside `shrink-api.d.ts`, which it generates from the served document.
import createClient from 'openapi-fetch';
import type { paths } from './shrink-api.js';

export async function runLinkLifecycle(baseUrl: string) {
  const api = createClient<paths>({ baseUrl });

  const created = await api.POST('/api/v1/shorten', { body: { url: 'example.com/first', ttl_seconds: 600 } });
  if (created.error) throw new Error(created.error.message);
  const { code, manageToken } = created.data.data;
  const link = { params: { path: { code } } };
  const owned = { ...link, headers: { authorization: `Bearer ${manageToken}` } };

  await api.PATCH('/api/v1/links/{code}', { ...owned, body: { url: 'example.com/second' } });
  const peeked = await api.GET('/api/v1/peek/{code}', link);
  const bulk = await api.POST('/api/v1/shorten/bulk', { body: { urls: ['example.com/a', 'hello'] } });
  // @ts-expect-error The types refuse what the server refuses.
  const misspelt = await api.POST('/api/v1/shorten', { body: { link: 'example.com' } });
  await api.DELETE('/api/v1/links/{code}', owned);

  return {
    destination: peeked.data?.data.originalUrl,
    history: peeked.data?.data.history?.map(({ url }) => url),
    bulk: bulk.data?.data.map((item) => (item.success ? item.data.originalUrl : item.reason)),
    misspelt: misspelt.error?.reason,
    afterDeletion: (await api.GET('/api/v1/expand/{code}', link)).error?.reason,
  };
}
