import { expect, it } from 'vitest';
import { readImport } from '../../support/import-reader';

const E = 'https://example.net';

/** Each link as `code url status`, then whether it forwards its path and query; each skipped row as `line reason code`. */
async function outline(file: string, chunkBytes?: number): Promise<string[]> {
  const { format, links, skipped } = await readImport(file.replaceAll('E/', `${E}/`), chunkBytes);
  const words = [
    [format],
    ...links.map((link) => [
      link.setting ?? link.code,
      link.url.replace(E, 'E'),
      link.redirectStatus,
      link.forwardPath && 'path',
      link.forwardQuery && 'query',
      link.origin,
    ]),
    ...skipped.map(({ line, reason, code }) => [line, reason, code]),
  ];
  return words.map((row) => row.filter(Boolean).join(' '));
}

const FILES: [name: string, file: string, read: string[]][] = [
  [
    'the lines of a map',
    '/a E/1;\n"/b c" "E/2;x#y"; # old\n~^/n/(.+)$ E/$1;\n~*^/d/?$ E/4;',
    ['nginx', 'a E/1', 'b c E/2;x#y', 'd E/4', '3 pattern'],
  ],
  [
    'a map and its use',
    `map $http_upgrade $up { default upgrade; '' close; }
     map $uri $to {
       default "";
       /a
         E/1;
       /b?x=1 E/2;
     }
     server { if ($to) { return 308 $to$is_args$args; } }`,
    ['nginx', 'a E/1 308 query', '6 condition'],
  ],
  [
    'a server of nginx',
    String.raw`server {
       server_name go.test;
       location = /a { return 301 E/1; }
       rewrite ^/b\.pdf$ E/2 permanent;
       rewrite ^/c$ E/3? redirect;
       location /d/ { return 302 E/x$request_uri; }
       location = /e { if ($http_cookie ~ "a") { return 302 E/5; } }
       location = /f { return 410; }
       location = /g { return 302 E/$lang; }
       rewrite ^/h$ /index.php last;
     }`,
    [
      'nginx',
      'a E/1 301 https://go.test',
      'b.pdf E/2 301 query https://go.test',
      'c E/3 302 https://go.test',
      'd E/x/d/ 302 path query https://go.test',
      '7 condition e',
      '8 not_a_redirect f',
      '9 pattern g',
      '10 not_a_redirect h',
    ],
  ],
  [
    'a Caddyfile',
    `{
       admin off
     }
     :80 {
       redir /a E/1 permanent
       redir /b "E/2{?query}"
       @both path /c /d
       redir @both E/3 307
       handle_path /e/* {
         redir E/x{uri}
       }
       @phone header User-Agent *Android*
       redir @phone E/4
       redir /f* E/5
       redir /g E/{host}
     }`,
    [
      'caddy',
      'a E/1 301',
      'b E/2 302 query',
      'c E/3 307',
      'd E/3 307',
      'e E/x/ 302 path query',
      '13 condition',
      '14 pattern',
      '15 pattern g',
    ],
  ],
  [
    '.htaccess',
    String.raw`<IfModule mod_rewrite.c>
     Redirect permanent /a E/1.pdf
     Redirect "/b" "E/2?x=1"
     RedirectMatch 301 ^/c/?$ E/3
     RewriteRule ^d/(.*)$ \
       E/x/$1 [R=301,L]
     RewriteRule ^e$ E/a\%20b?x=1 [R,QSA,NE]
     RewriteCond %{HTTP_USER_AGENT} Android
     RewriteRule ^f$ E/5 [R,L]
     RewriteRule ^g$ E/6 [R,QSD]
     RewriteRule ^h$ index.php [L]
     RewriteRule ^i E/7 [R]
     Redirect gone /j
     <If "true">
       Redirect /k E/8
     </If>
     </IfModule>`,
    [
      'apache',
      'a E/1.pdf 301 path query',
      'b E/2?x=1 302',
      'c E/3 301 query',
      'd E/x/ 301 path query',
      'e E/a%20b?x=1 302 query',
      'g E/6 302',
      '9 condition f',
      '11 not_a_redirect h',
      '12 pattern',
      '13 not_a_redirect j',
      '15 condition k',
    ],
  ],
  [
    'netlify.toml',
    `[build]
     command = "make"
     [[redirects]]
     from = "/a/*"
     to = 'E/x/:splat'
     status = 302
     [[redirects]]
     from = "/b"
     to = "E/2"
     [redirects.conditions]
     Country = ["NZ"]
     [[redirects]]
     from = "/c"
     to = "/a/1"`,
    ['netlify-toml', 'a E/x/ 302 path query', 'c E/x/1 302 query', '7 condition b'],
  ],
  ['_redirects', '/a E/1\n/b id=:id E/2', ['netlify', 'a E/1 301 query', '2 condition b']],
  ['vercel.json', '{"redirects":[{"source":"/a","destination":"E/1"}]}', ['vercel', 'a E/1 308 query']],
  [
    'firebase.json',
    `{"hosting": [{"rewrites": [{"source": "**", "destination": "/index.html"}], "redirects": [
       {"source": "/a", "destination": "E/1", "type": 302},
       {"source": "/b/:rest*", "destination": "E/x/:rest*", "type": 301},
       {"regex": "/c/(.*)", "destination": "E/y/:1", "type": 301},
       {"source": "/{d,e}", "destination": "E/2", "type": 301},
       {"regex": "/v[0-9]", "destination": "E/3", "type": 301}]}]}`,
    [
      'firebase',
      'a E/1 302 query',
      'b E/x/ 301 path query',
      'c E/y/ 301 path query',
      '5 pattern',
      '6 pattern',
    ],
  ],
];

it.each(FILES)('reads %s, also with CRLF and in chunks that cut anywhere', async (_name, file, read) => {
  expect(await outline(file)).toEqual(read);
  expect(await outline(file.replaceAll('\n', '\r\n'), 5)).toEqual(read);
});

it.each([
  ['/a E/1;\n/b E/2\n/c E/3;', 'line 2 lacks its “;”'],
  ['/a E/1;\n/b "E/2;\n/c E/3;', 'line 2 starts a directive or a quote that never ends'],
  ['# links\nmap $uri $to {\n/a E/1;', 'line 2 opens a block that is never closed'],
  ['location = /a { return 301 E/1 }', 'line 1 lacks its “;”'],
  [`location / {\n${'if (a) {'.repeat(40)}`, 'line 2 is nested in over 32 blocks'],
  [`redir /a E/1\nredir /b E/${'x'.repeat(70_000)}`, 'line 2 starts an entry of over 65,536 characters'],
  ['redir /a E/1\n}', 'line 2 closes no block'],
  ['Redirect /a E/1\nRedirect /b "E/2', 'line 2 has a quote that is never closed'],
  ['RewriteEngine On', 'holds no redirects'],
  ['[[redirects]]\nfrom = "/a"\nto = "E/1', 'line 3 is not TOML'],
  ['{"hosting": {"redirects": [\n{"source": "/a"', 'it ends in line 2'],
])('refuses broken file %#, and names the line', async (file, cause) => {
  await expect(outline(file)).rejects.toThrow(cause);
});

it('names the code and the destination of a skipped rule', async () => {
  expect((await readImport(`/a ${E}/1 302 Country=nz`)).skipped).toMatchObject([
    { code: 'a', url: `${E}/1` },
  ]);
});
