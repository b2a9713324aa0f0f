import { describe, expect, it } from 'vitest';
import type { ImportRow } from '$lib/server/formats/links/types';
import { readImport } from '../../support/import-reader';

const url = 'https://example.net/map?at=5#top';
const ISO = '2023-07-19T06:45:10.000Z';
const createdAt = Date.parse(ISO);
const LATER = '2040-02-03T04:05:06.000Z';
const expiresAt = Date.parse(LATER);
const code = 'Map7';
const disabled = (why: string) => ({ enabled: false, note: expect.stringContaining(why) });

const FILES: [name: string, format: string, file: string[] | object, links: Partial<ImportRow>[]][] = [
  [
    'a Shlink export',
    'shlink',
    [
      'createdAt,domain,shortCode,shortUrl,longUrl,title,tags,visits',
      `2023-07-19T12:15:10+05:30,go.test,Map7,https://go.test/Map7,${url},Trail map,"hills|a, b",56`,
    ],
    [{ code, url, createdAt, clicks: 56, title: 'Trail map', tags: ['hills', 'a, b'], enabled: true }],
  ],
  [
    'an older Shlink export',
    'shlink',
    ['createdAt,shortUrl,longUrl,tags,visits', `${ISO},https://go.test/Map7,${url},"hills,lakes",56`],
    [{ code, url, createdAt, clicks: 56, tags: ['hills', 'lakes'] }],
  ],
  [
    'Shlink’s import format',
    'shlink-import',
    [' LONG url ;Tags; Domain;short CODE ;Title', `${url} ;hills|lakes;; Map7;Map`, `${url};;;;`],
    [
      { code, url, title: 'Map', tags: ['hills', 'lakes'], createdAt: null },
      { code: null, url },
    ],
  ],
  [
    'Shlink’s API',
    'shlink-api',
    {
      shortUrls: {
        data: [
          {
            shortCode: code,
            longUrl: url,
            dateCreated: ISO,
            visitsSummary: { total: 56, bots: 6 },
            tags: ['a,b'],
            title: null,
            meta: { validSince: ISO, validUntil: LATER, maxVisits: 90 },
          },
        ],
        pagination: { currentPage: 1 },
      },
    },
    [
      {
        code,
        url,
        createdAt,
        clicks: 56,
        tags: ['a,b'],
        title: null,
        startsAt: createdAt,
        expiresAt,
        maxClicks: 90,
      },
    ],
  ],
  [
    'a YOURLS table',
    'yourls',
    [
      'keyword,url,title,timestamp,ip,clicks',
      `Map7,${url},NULL,2023-07-19 06:45:10,203.0.113.9,56`,
      `map7,${url},,0000-00-00 00:00:00,,1`,
    ],
    [
      { code, url, createdAt, clicks: 56, title: null },
      { code: 'map7', createdAt: null },
    ],
  ],
  [
    'the YOURLS export plugin',
    'yourls-plugin',
    ['source,target,hits', `/Map7/,${url},56`],
    [{ code, url, clicks: 56 }],
  ],
  [
    'a ragged list',
    'list',
    [url, `${url},Map7`, `${url},two,Hills, lakes`],
    [
      { code: null, url },
      { code, url, title: null },
      { code: 'two', title: 'Hills, lakes' },
    ],
  ],
  ['a list with the code first', 'list', [`Map7\t${url}`], [{ code, url }]],
  [
    'a list of URLs with commas',
    'list',
    [url, 'https://example.net/?a=1,b=2'],
    [
      { url },
      { code: null, url: 'https://example.net/?a=1,b=2', note: expect.stringContaining('part of the URL') },
    ],
  ],
  [
    'a list with codes, whose odd code never joins the URL',
    'list',
    [`${url},one`, `${url},two`, `${url},c++`],
    [{ code: 'one' }, { code: 'two' }, { code: 'c++', url }],
  ],
  [
    'Kutt',
    'kutt',
    {
      total: 3,
      data: [
        {
          address: code,
          target: url,
          description: 'Map',
          banned: false,
          password: false,
          expire_in: '2040-02-03 04:05:06',
          visit_count: 56,
          created_at: ISO,
        },
        { address: 'secret', target: url, banned: false, password: true },
        { address: 'bad', target: url, banned: true, password: false },
      ],
    },
    [
      { code, url, createdAt, expiresAt, clicks: 56, title: 'Map', enabled: true },
      disabled('password'),
      disabled('banned'),
    ],
  ],
  [
    'Dub',
    'dub',
    [
      'Short link,Destination URL,Clicks,Created at,Tags',
      `https://go.test/Map7,${url},56,${ISO},"'=sum, a|b"`,
    ],
    [{ code, url, createdAt, clicks: 56, tags: ['=sum', 'a|b'] }],
  ],
  [
    'an older Dub',
    'dub',
    ['link,url,clicks,createdAt', `go.test/caf%C3%A9,${url},56,${ISO}`],
    [{ code: 'café', url, createdAt, clicks: 56 }],
  ],
  [
    'Bitly',
    'bitly',
    [
      'Link,Custom Link,Date created,Title,Destination URL,Engagements,Status',
      `go.test/Map7,go.test/trail,"Jul 19, 2023 6:45:10 AM",Map,${url},"12,056",Active`,
    ],
    [code, 'trail'].map((each) => ({ code: each, url, createdAt, clicks: 12_056, line: 2 })),
  ],
  [
    'Bitly’s other header',
    'bitly',
    [
      'Bitlink,Custom Bitlink,Long URL,Clicks,Status',
      `go.test/Map7,,${url},56,active`,
      `go.test/gone,,${url},1,DELETED`,
    ],
    [{ code, url, clicks: 56 }],
  ],
  [
    'Rebrandly',
    'rebrandly',
    ['id,createdAt,shortUrl,domain,slashtag,destination', `f00,${ISO},go.test/Map7,go.test,Map7,${url}`],
    [{ code, url, createdAt }],
  ],
  [
    'Sink',
    'sink',
    {
      links: [
        {
          slug: code,
          url,
          createdAt: createdAt / 1000,
          expiration: expiresAt / 1000,
          comment: 'Map',
          tags: ['hills'],
        },
        { slug: 'secret', url, password: 'hashed' },
      ],
    },
    [{ code, url, createdAt, expiresAt, title: 'Map', tags: ['hills'], enabled: true }, disabled('password')],
  ],
  [
    'Chhoto',
    'chhoto',
    [
      JSON.stringify([
        { shortlink: code, longlink: url, hits: 56, expiry_time: 0, notes: 'Map' },
        { shortlink: 'v1.2', longlink: url, hits: 0, expiry_time: expiresAt / 1000 },
      ]),
    ],
    [
      { code, url, clicks: 56, expiresAt: null, title: 'Map' },
      { code: 'v1.2', expiresAt },
    ],
  ],
  [
    'lenk.cf',
    'lenk.cf',
    [JSON.stringify([{ numberOfShortURLS: 1 }, { _id: 'f00', url, shortId: code }])],
    [{ code, url }],
  ],
  [
    'Netlify',
    'netlify',
    ['# links', `/Map7  ${url}`, `/soon\t${url} 307! # for now`],
    [
      { code, url, redirectStatus: 301, line: 2 },
      { code: 'soon', url, redirectStatus: 307 },
    ],
  ],
  [
    'Vercel',
    'vercel',
    {
      rewrites: [{ source: '/no', destination: url }],
      redirects: [
        { source: '/Map7', destination: url },
        { source: '/b', destination: url, permanent: false },
        { source: '/c', destination: url, statusCode: 302 },
      ],
    },
    [{ code, url, redirectStatus: 308 }, { redirectStatus: 307 }, { redirectStatus: 302 }],
  ],
  [
    'any table that names a destination',
    'csv',
    ['Owner,Alias,Original URL', `Kim,Map7,${url}`],
    [{ code, url }],
  ],
];

describe.each(FILES)('%s', (_name, format, file, links) => {
  const text = Array.isArray(file) ? file.join('\n') : JSON.stringify(file, null, 2);

  it('is recognised and read', async () => {
    expect(await readImport(text)).toMatchObject({ format, links });
  });

  it.each<[string, string | Buffer]>([
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['CRLF', `${text}\n\n`.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
  ])('reads the same with %s, in chunks that cut anywhere', async (_variant, variant) => {
    expect(await readImport(variant, 7)).toEqual(await readImport(text));
  });

  it('reads the same inside a Markdown fence', async () => {
    const plain = await readImport(`\n${text}`);
    expect(await readImport(`\`\`\`text\n${text}\n\`\`\`\n`)).toEqual(plain);
  });
});

it.each([
  [`/a/*/b ${url}`, 'pattern'],
  [`/* https://example.net/:splat`, 'pattern'],
  ['/a /a', 'rule_loop'],
  ['/a/* /a/a/:splat', 'rule_loop'],
  [`/a/:id ${url}`, 'pattern'],
  [`/a ${url} 302 Country=nz`, 'condition'],
  [`/a id=:id ${url}`, 'condition'],
  ['/a /b', 'relative_target'],
  [`/a ${url} 200`, 'not_a_redirect'],
  [`/a ${url} 404`, 'not_a_redirect'],
])('skips the Netlify rule %s as %s', async (rule, reason) => {
  expect(await readImport(`/ok ${url}\n${rule}`)).toMatchObject({
    links: [{ code: 'ok' }],
    skipped: [{ line: 2, reason }],
  });
});

it.each([
  [{ source: '/a/:path*/b', destination: url }, 'pattern'],
  [{ source: '/(a|b)', destination: url }, 'pattern'],
  [{ source: '/a', destination: url, has: [{ type: 'cookie', key: 'k' }] }, 'condition'],
  [{ source: '/a', destination: '/b' }, 'relative_target'],
])('skips the Vercel rule %j as %s', async (rule, reason) => {
  expect(await readImport(JSON.stringify({ redirects: [rule] }))).toMatchObject({
    links: [],
    skipped: [{ reason }],
  });
});

const E = 'https://example.net';

it.each<[string[], Partial<ImportRow>]>([
  [[`/a/* ${E}/x/:splat`], { url: `${E}/x/`, forwardPath: true }],
  [[`/a/* ${E}/?q=:splat`], { url: `${E}/?q={path}`, forwardPath: true }],
  [[`/a/* ${E}/x`], { forwardPath: false, note: expect.stringContaining('splat') }],
  [[`/a ${E}/x`, `/a/* ${E}/x/:splat`], { url: `${E}/x`, forwardPath: true }],
  [['/a /b#top', '/b /c/', `/c ${E}/x 302`], { url: `${E}/x#top`, redirectStatus: 302 }],
  [['/a /b/1/2', `/b/* ${E}/x/:splat`], { url: `${E}/x/1/2`, forwardPath: false }],
  [['/a/* /b/1/:splat', `/b/* ${E}/x/:splat`], { url: `${E}/x/1/`, forwardPath: true }],
  [['/a /', `/ ${E}/home`], { url: `${E}/home` }],
  [['http://go.test/a http://go.test/b', `http://go.test/b ${url}`], { url, origin: 'http://go.test' }],
  [['/a mailto:kim@example.net'], { url: 'mailto:kim@example.net' }],
])('reads the first of the Netlify rules %j', async (rules, link) => {
  const { links, skipped } = await readImport(rules.join('\n'));
  expect([links[0], skipped]).toMatchObject([{ code: 'a', ...link }, []]);
});

it.each([
  ['/a/:rest*', ':rest*'],
  ['/a/:rest(.*)', ':rest'],
  ['/a/(.*)', '$1'],
])('reads the Vercel splat %s', async (source, placeholder) => {
  const redirects = [{ source, destination: `${E}/x/${placeholder}?from=old` }];
  expect((await readImport(JSON.stringify({ redirects }))).links).toMatchObject([
    { code: 'a', url: `${E}/x/?from=old`, forwardPath: true },
  ]);
});

it('follows a chain of ten rules, and no longer one', async () => {
  const chain = Array.from({ length: 11 }, (_, index) => `/r${index} /r${index + 1}`);
  const { links, skipped } = await readImport([...chain, `/r11 ${url}`].join('\n'));
  expect([links.length, skipped]).toMatchObject([11, [{ line: 1, reason: 'rule_loop' }]]);
});

it.each<[string, Partial<ImportRow>]>([
  [`${E}/1,term/one`, { code: 'term/one', url: `${E}/1` }],
  [`term/one\t${E}/1`, { code: 'term/one', url: `${E}/1` }],
  [`${E}/w_80,h_60/cat.jpg`, { code: null, url: `${E}/w_80,h_60/cat.jpg` }],
  ['tel:+15550100,call', { code: 'call', url: 'tel:+15550100' }],
  [`code,domain,url\na,go.test,${url}`, { origin: 'https://go.test' }],
  [`code,domain,url\na,example.net,${url}`, { origin: null }],
  [`code,domain,url\na,DEFAULT,${url}`, { origin: null }],
  [JSON.stringify([{ address: 'a', target: url, link: 'http://go.test/a' }]), { origin: 'http://go.test' }],
])('reads the row %j', async (file, link) => {
  expect(await readImport(file)).toMatchObject({ links: [link], skipped: [] });
});

it('takes no file name for a host', async () => {
  expect(await readImport('/blog\tblog.html')).toMatchObject({
    links: [],
    skipped: [{ message: expect.stringContaining('name of a file') }],
  });
});

it.each([
  ['', 'empty'],
  ['PK\x03\x04sheet', 'cut short or damaged'],
  ['\xD0\xCF\x11\xE0sheet', 'Save it as .xlsx'],
  ['name,age\nKim,40', 'line 1 reads “name,age”'],
  ['{"users":[{"name":"Kim"}]}', 'no known format'],
  [`[{"slug":"a","url":"${url}"},`, 'cut short'],
  [`[{"slug":"a","url":"${url}"]`, 'closes nothing'],
])('refuses %j with its cause', async (file, cause) => {
  await expect(readImport(Buffer.from(file, 'latin1'))).rejects.toThrow(cause);
});

it.each(['ustar\0', 'ustar  \0'])(
  'refuses a tar archive marked %j, whose header would hide a column',
  async (magic) => {
    const header = ('links.csv'.padEnd(257, '\0') + magic).padEnd(512, '\0');
    await expect(readImport(`${header}keyword,url\nmenu,${url}\n`)).rejects.toThrow('tar archive');
  },
);
