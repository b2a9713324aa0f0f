import { expect, it } from 'vitest';
import type { ColumnChoice } from '$lib/domain/transfer/columns';
import { readImport } from '../../support/import-reader';

const url = 'https://example.net/a';
const read = (file: string, choice?: ColumnChoice) => readImport(file, 64, choice);
const golink = (Short: string, Long: string) => JSON.stringify({ Short, Long, LastEdit: '' });

it.each<[string, string, object[], string[]]>([
  [
    'wordpress',
    `source,target,regex,code,type,hits,title,status\n/a,${url},0,301,url,4,,active\n/b,${url},0,302,url,0,,disabled\n^/c.*,${url},1,301,url,0,,active\n/d,/e,0,301,url,0,,active\n/f,,0,410,error,0,,active`,
    [
      { code: 'a', redirectStatus: 301, clicks: 4 },
      { code: 'b', enabled: false },
    ],
    ['pattern', 'relative_target', 'not_a_redirect'],
  ],
  [
    'polr',
    `short_url,long_url,secret_key,is_disabled\na,${url},,0.0\nb,${url},,1\nc,${url},k3y,0`,
    [
      { code: 'a', enabled: true },
      { enabled: false },
      { enabled: false, note: expect.stringContaining('secret') },
    ],
    [],
  ],
  [
    'golink',
    [golink('a', url), golink('b', `${url}/{{.Path}}`), golink('c', `${url}/{{.User}}`)].join('\n'),
    [
      { code: 'a', url, forwardPath: true, forwardQuery: true },
      { code: 'b', url: `${url}/{path}` },
    ],
    ['pattern'],
  ],
  ['csv', `Campaign,Link,Short link\nOpen day,${url},https://go.test/day`, [{ code: 'day', url }], []],
  ['csv', `URL,Source,Medium\n${url},poster,print`, [{ code: null, url }], []],
  ['csv', `from,to,status\n/a,${url},308`, [{ code: 'a', url, redirectStatus: 308 }], []],
  ['csv', `url,address,locked\n${url},1 Main Street,yes`, [{ code: null }], []],
  [
    'shrink-csv',
    `code,url,password_protected,force_preview,forward_query,locked\na,${url},false,true,true,false`,
    [{ forwardQuery: true, switches: { forcePreview: true, locked: false } }],
    [],
  ],
  [
    'json',
    `{"a": "${url}",\n"7": "${url}"}`,
    [
      { code: 'a', url },
      { code: '7', line: 2 },
    ],
    [],
  ],
  ['json', `{"links": {"a": {"url": "${url}", "title": "A"}}}`, [{ code: 'a', url, title: 'A' }], []],
  ['json', `{"code": "a", "url": "${url}"}`, [{ code: 'a', url }], []],
  ['json', `[{"path": "/a", "href": "${url}"}]`, [{ code: 'a', url }], []],
  [
    'yaml',
    `---\n007: &u ${url}\n/b: *u`,
    [
      { code: '007', url, line: 2 },
      { code: 'b', url },
    ],
    [],
  ],
  ['yaml', `links:\n  - from: /a\n    to: ${url}\n    disabled: true`, [{ code: 'a', enabled: false }], []],
])('reads as %s: %j', async (format, file, links, reasons) => {
  expect(await read(file)).toMatchObject({ format, links, skipped: reasons.map((reason) => ({ reason })) });
});

it.each<[string, string, ColumnChoice, object]>([
  [`Kurz;Ziel\na;${url}`, '“Kurz”, “Ziel”', { url: 'ziel', code: '1' }, { code: 'a', url }],
  [`[{"k": "a", "z": "${url}"}]`, '“k”, “z”', { url: 'z', title: 'k' }, { code: null, url, title: 'a' }],
  [
    `url,destination\nhttps://go.test/a,${url}`,
    'could be the destination',
    { url: '2', code: 'url' },
    { code: 'a', url },
  ],
  [`code,url\n301,${url}`, 'or the status', { code: 'code' }, { code: '301' }],
  [`name,url\nmenu,${url}`, 'or the title', { code: '0' }, { code: null, title: 'menu' }],
  [`https://go.test/a,${url}`, 'two columns of URLs', { url: '2', code: '1' }, { code: 'a', url }],
  [`Open day\t${url}`, 'or the title', { code: '0', title: '1' }, { code: null, url, title: 'Open day' }],
])('asks about %j, and takes the answer', async (file, question, choice, link) => {
  await expect(read(file)).rejects.toThrow(question);
  expect(await read(file, choice)).toMatchObject({ links: [link], skipped: [] });
});

it('says what each column became', async () => {
  expect((await read(`Owner,Short link,URL\nKim,go.test/a,${url}`)).columns).toEqual([
    { name: 'Owner', fields: [], values: ['Kim'] },
    { name: 'Short link', fields: ['code'], values: ['go.test/a'] },
    { name: 'URL', fields: ['url'], values: [url] },
  ]);
});

const bomb = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(9)}]`);

it.each<[string, string, ColumnChoice?]>([
  ['no column “Ziel”', `code,url\na,${url}`, { url: 'Ziel' }],
  ['no columns to choose', `/a ${url} 301`, { url: '2' }],
  ['in line 2', `a: ${url}\nb: c: d`],
  ['expands too far', ['k0: &k0 [x]', ...bomb].join('\n')],
  ['holds itself', 'a: &a [*a]'],
  ['nested too deeply', `a: ${'['.repeat(100)}${']'.repeat(100)}`],
  ['at most 100 aliases', `a: &a ${url}\n${'b: *a\n'.repeat(101)}`],
  ['limit of 256 KB', `a: ${url}\n`.repeat(11_000)],
])('refuses with “%s”', async (cause, file, choice) => {
  await expect(readImport(file, 65_536, choice)).rejects.toThrow(cause);
});
