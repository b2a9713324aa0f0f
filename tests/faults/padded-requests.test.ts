import { expect, it } from 'vitest';

import { shrinkForTest } from '../support/for-test';
import { ADMIN_TOKEN } from '../support/server';

const COUNT = 5000;
const PADDING = 'x'.repeat(15_000);

// V8 keeps the whole of a text for as long as any slice of it is kept.
it.each<[string, (index: number) => string]>([
  ['cached links', (index) => `/a-rather-long-code-${index}?${PADDING}`],
  ['forwarded paths', (index) => `/docs/a-rather-long-path-${index}?${PADDING}`],
])('%s do not keep the requests that they came from', async (_, pathOf) => {
  const shrink = await shrinkForTest({ NODE_OPTIONS: '--max-old-space-size=64' });
  await shrink.shorten({ customAlias: 'docs', forward_path: true });
  const rows = Array.from(
    { length: COUNT },
    (_, index) => `a-rather-long-code-${index},https://example.com/`,
  );
  await shrink.api('POST', '/api/v1/import', {
    body: ['code,url', ...rows].join('\n'),
    headers: { 'content-type': 'text/csv' },
    token: ADMIN_TOKEN,
  });

  const statuses = new Set<number>();
  for (let first = 0; first < COUNT; first += 10) {
    const visits = Array.from({ length: 10 }, (_, index) => shrink.visit(pathOf(first + index)));
    for (const { status } of await Promise.all(visits)) statuses.add(status);
  }
  expect([...statuses]).toEqual([302]);
});
