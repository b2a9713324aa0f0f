import { expect, test } from 'vitest';
import { causeOfFault, healthAfter, type Finding } from '$lib/domain/checks/verdict';
import { pageTitle } from '$lib/server/formats/page-title';

test.each([
  ['ENOTFOUND', 'broken', 'no_such_host'],
  ['EAI_AGAIN', 'unknown', 'no_answer'],
  ['ECONNREFUSED', 'unknown', 'no_answer'],
  ['CERT_HAS_EXPIRED', 'broken', 'certificate'],
  ['UNABLE_TO_VERIFY_LEAF_SIGNATURE', 'unknown', 'certificate'],
  ['HPE_INVALID_HEADER_TOKEN', 'unknown', 'odd_answer'],
])('%s is %s', (code, state, reason) => {
  expect(causeOfFault(code)).toEqual({ state, reason });
});

test('a server error is broken only after it has lasted a week without a break', () => {
  const down: Finding = {
    state: 'unknown',
    reason: 'server_error',
    status: 503,
    url: 'https://example.com/',
    movedTo: null,
  };
  const after = (...checks: [day: number, finding: Finding][]) =>
    checks.reduce<ReturnType<typeof healthAfter> | null>(
      (before, [day, finding]) => healthAfter(before, finding, day * 86_400_000, day * 86_400_000),
      null,
    )?.state;
  expect(after([1, down], [7, down])).toBe('unknown');
  expect(after([1, down], [4, down], [8, down])).toBe('broken');
  expect(after([1, down], [4, { ...down, reason: 'refused' }], [8, down])).toBe('unknown');
});

test.each([
  [
    Buffer.from('<title>\n Caf\xe9 &amp; <b>bar</title>', 'latin1'),
    'text/html; charset=ISO-8859-1',
    'Café & <b>bar',
  ],
  [Buffer.from('<meta charset="shift_jis"><title>\x93\xfa\x96\x7b</title>', 'latin1'), 'text/html', '日本'],
  [Buffer.from('\ufeff<title>Menü</title>', 'utf16le'), 'text/html; charset=utf-8', 'Menü'],
  [Buffer.from('<svg><title>Icon</title></svg><title>Page</title>'), 'text/html; charset=none', 'Page'],
  [Buffer.from(`<title>${'a'.repeat(300)}</title>`), 'text/html', 'a'.repeat(200)],
  [Buffer.from('<title>Cut of'), 'text/html', null],
  [Buffer.from('<title>No page</title>'), 'application/pdf', null],
])('reads a page’s title (%#)', (bytes, type, title) => {
  expect(pageTitle(bytes, type)).toBe(title);
});
