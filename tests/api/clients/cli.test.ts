import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import jsQR from 'jsqr';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { version } from '../../../package.json';
import { userOf } from '../../support/clients/cli';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const PAGE = 'https://example.com/page';

let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink({ DOMAINS: 'https://go.example' })));
afterAll(() => shrink.stop());

const read = (code: string) => shrink.api('GET', `/api/v1/links/${code}`, { token: ADMIN_TOKEN });
const linesOf = (text: string) => text.trimEnd().split('\n');
const pages = (count: number) => Array.from({ length: count }, (_, index) => `${PAGE}/${index}`);

function scanDrawing(drawing: string): string | undefined {
  const lines = drawing.split('\n').slice(0, -1);
  const [width, height] = [lines[0]!.length * 4, lines.length * 8];
  const pixels = new Uint8ClampedArray(width * height * 4).map((_, index) => {
    const [x, y] = [(index >> 2) % width, Math.floor((index >> 2) / width)];
    return (y % 8 < 4 ? '█▀' : '█▄').includes(lines[y >> 3]!.charAt(x >> 2)) ? 0 : 255;
  });
  return jsQR(pixels, width, height, { inversionAttempts: 'dontInvert' })?.data;
}

describe('help and usage', () => {
  test('--version prints the package’s', async () => {
    expect(await userOf(shrink.origin).run(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n` });
  });

  test.each(['', 'serve', 'shorten', 'peek', 'stats', 'edit', 'delete', 'import', 'export'])(
    'shrink %s --help has examples',
    async (name) => {
      const { code, stdout } = await userOf(shrink.origin).run([name, '--help'].filter(Boolean));
      expect(code).toBe(0);
      expect(stdout).toContain(`Examples:\n  shrink ${name}`);
    },
  );

  test.each([
    [['shortn'], 'Did you mean shorten?'],
    [['shorten'], 'There is no URL'],
    [['shorten', PAGE, '--ttl', 'soon'], 'such as 30m'],
    [['shorten', PAGE, '--expires', '2030-02-30'], 'Give a time'],
    [['shorten', PAGE, PAGE, '--alias', 'two'], 'names one link'],
    [['edit', 'menu'], 'Say what to change'],
    [['delete', '..'], 'neither a code nor a short URL'],
  ])('%j is wrong usage', async (args, message) => {
    const result = await userOf(shrink.origin).run(args);
    expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('shorten', () => {
  test('prints the short URL alone, and draws a QR code that scans beside it', async () => {
    const { code, stdout, stderr } = await userOf(shrink.origin).run(['shorten', PAGE, '-a', 'qr', '--qr']);
    expect({ code, stdout }).toEqual({ code: 0, stdout: `${shrink.origin}/qr\n` });
    expect(scanDrawing(stderr)).toBe(`${shrink.origin}/qr`);
    expect((await shrink.visit('/qr')).headers.location).toBe(PAGE);
  });

  test('takes every option of the form', async () => {
    const user = userOf(shrink.origin, { TZ: 'Europe/Berlin' });
    const rules = [{ when: { device: ['ios'] }, url: 'https://example.com/ios' }];
    writeFileSync(join(user.home, 'rules.json'), JSON.stringify(rules));
    writeFileSync(join(user.home, 'password'), 'open sesame\n');
    const flags = `--json --alias café --expires 2090-01-31 --starts 2020-01-01T10:00Z --max-clicks 5 --title Menu
      --password-file password --tags a,b --tags c --rules rules.json --domain go.example --redirect-status 307
      --private-stats --force-preview --forward-query --listed --lock --utm-source s --utm-medium m --utm-campaign c`;
    const { stdout } = await user.run(['shorten', PAGE, ...flags.split(/\s+/)]);
    expect(JSON.parse(stdout)).toMatchObject({
      code: 'café',
      originalUrl: `${PAGE}?utm_source=s&utm_medium=m&utm_campaign=c`,
      expiresAt: '2090-01-30T23:00:00.000Z',
      startsAt: '2020-01-01T10:00:00.000Z',
      maxClicks: 5,
      title: 'Menu',
      tags: ['a', 'b', 'c'],
      rules,
      domain: 'go.example',
      redirectStatus: 307,
      privateStats: true,
      forcePreview: true,
      forwardQuery: true,
      listed: true,
      locked: true,
    });
    const verified = await shrink.api('POST', '/api/v1/verify/café', { body: { password: 'open sesame' } });
    expect(verified.status).toBe(200);
  });

  test.each([
    ['in bulk', []],
    ['one by one', ['--title', 'Page']],
  ])('keeps the order of standard input %s, and names each bad line', async (_how, flags) => {
    const urls = pages(6);
    const input = ['\ufeff' + urls[0], '', 'not a url', ...urls.slice(1)].join('\r\n');
    const { code, stdout, stderr } = await userOf(shrink.origin).run(['shorten', '--json', ...flags], {
      input,
    });
    expect(linesOf(stdout).map((line) => JSON.parse(line).originalUrl)).toEqual(urls);
    expect(JSON.parse(stderr)).toMatchObject({ line: 3, reason: 'invalid_url' });
    expect(code).toBe(1);
  });

  test('--line-for-line leaves a line empty for a header, a blank and a refusal', async () => {
    const lines = ['Page', '', ...pages(4), 'not a url', `${PAGE}/last`, ''];
    const input = `${lines.join('\r\n')}\r\n`;
    const { code, stdout } = await userOf(shrink.origin).run(['shorten', '--line-for-line'], { input });
    const leadsTo = async (url: string) =>
      url && (await shrink.visit(new URL(url).pathname)).headers.location;
    const destinations = await Promise.all(stdout.split('\n').slice(0, -1).map(leadsTo));
    expect([code, destinations]).toEqual([1, lines.map((line) => (line.startsWith(PAGE) ? line : ''))]);
  });

  test('--csv takes a second column as the title, and keeps every cell text', async () => {
    const input = [`=1+1\t${PAGE}`, '\t', '\x01@SUM(A1)', `${PAGE}\t${'w'.repeat(201)}`, PAGE].join('\n');
    const { stdout } = await userOf(shrink.origin).run(['shorten', '--csv'], { input });
    expect(parse(stdout, { bom: true, columns: true })).toMatchObject([
      { url: PAGE, title: "'=1+1", manage_url: expect.stringMatching(/#\w{48}$/), error: '' },
      { url: '', short_url: '' },
      { url: "'@SUM(A1)", short_url: '' },
      { url: PAGE, title: 'w'.repeat(200), error: '' },
      { url: PAGE, short_url: expect.stringContaining(shrink.origin) },
    ]);
  });

  test('gets a list of 120 through the default rate limits without a wait', async () => {
    const limited = await shrinkForTest({ RATE_LIMITS: 'on' });
    const { code, stdout, stderr } = await userOf(limited.origin).run(['shorten'], {
      input: pages(120).join('\n'),
    });
    expect([code, new Set(linesOf(stdout)).size, stderr]).toEqual([0, 120, '']);
  });

  test('a bad option is reported once, under its flag', async () => {
    const { code, stderr } = await userOf(shrink.origin).run(['shorten', PAGE, PAGE, '--ttl', '5']);
    expect([code, linesOf(stderr)]).toEqual([1, [expect.stringMatching(/^--ttl: The lifetime/)]]);
  });

  test('stops quietly when its reader has left, with the tokens kept', async () => {
    const user = userOf(shrink.origin);
    const { child, ended } = user.start(['shorten'], { input: pages(200).join('\n') });
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 141, stderr: '' });
    expect(linesOf(readFileSync(user.tokensFile, 'utf8'))).toHaveLength(50);
  });
});

describe('peek and stats', () => {
  test('peek shows destination, rules and history, and counts nothing', async () => {
    const rules = [{ when: { device: ['ios'] }, url: 'https://example.com/ios' }];
    const { code, shortUrl, manageToken } = await shrink.shorten({ url: `${PAGE}/old` });
    await shrink.api('PATCH', `/api/v1/links/${code}`, { token: manageToken, body: { url: PAGE, rules } });
    const { stdout } = await userOf(shrink.origin).run(['peek', shortUrl]);
    expect(stdout).toContain(`Destination  ${PAGE}\n`);
    expect(stdout).toMatch(/Rule 1 .*iPhone.* → https:\/\/example.com\/ios\n/);
    expect(stdout).toContain(`Earlier      ${PAGE}/old, until`);
    expect(await shrink.clicks(code)).toBe(0);
  });

  test('a stranger sees neither a protected destination nor private statistics', async () => {
    const { code, statsToken } = await shrink.shorten({ password: 'secret', private_stats: true });
    const { run } = userOf(shrink.origin);
    expect((await run(['peek', code])).stdout).toMatch(/Destination +hidden\n[^]*Clicks +private\n/);
    expect(await run(['stats', code])).toMatchObject({ code: 1, stderr: expect.stringContaining('--token') });
    expect((await run(['stats', code, '--token', statsToken])).stdout).toContain('No clicks in this period.');
  });

  test('stats has the figures, a chart and the sources', async () => {
    const { code } = await shrink.shorten();
    const visit = () => shrink.visit(`/${code}`, { headers: { referer: 'https://news.example/a' } });
    await Promise.all([visit(), visit(), visit()]);
    expect(await shrink.flushedClicks(code)).toBe(3);
    const { run } = userOf(shrink.origin);
    const { stdout } = await run(['stats', code]);
    expect(stdout).toMatch(
      /Clicks +3\nVisitors +1\n[^]*Clicks by day, UTC\n3 ┤ +███\n[^]*3 {2}news\.example/,
    );
    expect((await run(['stats', code, '--period', '24h'])).stdout).toContain('Clicks by hour');
    expect(JSON.parse((await run(['stats', code, '--json'])).stdout).clicks).toBe(3);
    await shrink.api('PATCH', `/api/v1/links/${code}`, { body: { tags: ['flyers'] }, token: ADMIN_TOKEN });
    const tagged = await run(['stats', '--tag', 'flyers', '--period', '7d', '--token', ADMIN_TOKEN]);
    expect(tagged.stdout).toMatch(new RegExp(`Clicks +3\\n[^]*Top links\\n  3  /${code}`));
  });
});
describe('edit and delete', () => {
  test('work with the saved token, which only the user can read', async () => {
    const { run, tokensFile } = userOf(shrink.origin);
    await run(['shorten', PAGE, '-a', 'mine', '--ttl', '2h', '--title', 'Old', '--listed']);
    expect([tokensFile, dirname(tokensFile)].map((path) => statSync(path).mode & 0o777)).toEqual([
      0o600, 0o700,
    ]);

    const edited = await run([
      'edit',
      'mine',
      '--url',
      `${PAGE}/2`,
      '--no-expires',
      '--no-listed',
      '--disable',
    ]);
    expect(edited.stdout).toMatch(/State +disabled/);
    expect((await read('mine')).body.data).toMatchObject({
      originalUrl: `${PAGE}/2`,
      expiresAt: null,
      listed: false,
      enabled: false,
      title: 'Old',
    });
    expect(await run(['delete', 'missing', `${shrink.origin}/mine`])).toEqual({
      code: 1,
      stdout: 'Deleted mine\n',
      stderr: expect.stringMatching(/^missing: There is no link/),
    });
    expect((await read('mine')).status).toBe(404);
  });

  test('another’s link needs its token, its manage link or the admin token', async () => {
    const { code, manageToken, manageUrl } = await shrink.shorten();
    const { run } = userOf(shrink.origin);
    expect(await run(['delete', code])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--token'),
    });
    expect((await run(['edit', code, '--title', 'A', '--token', manageToken])).code).toBe(0);
    expect((await run(['edit', manageUrl, '--title', 'B'])).code).toBe(0);
    expect((await run(['delete', `go.example/${code}`], { env: { ADMIN_TOKEN } })).code).toBe(0);
  });

  test('another shortener’s URL never stands for our link with that code', async () => {
    const { code } = await shrink.shorten();
    const result = await userOf(shrink.origin, { ADMIN_TOKEN }).run([
      'delete',
      `https://other.example/${code}`,
    ]);
    expect(result).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('other.example is not a domain'),
    });
    expect((await read(code)).status).toBe(200);
  });

  test('a saved token does not get in the way once its code is another’s', async () => {
    const { run } = userOf(shrink.origin);
    await run(['shorten', PAGE, '-a', 'reused']);
    await shrink.api('DELETE', '/api/v1/links/reused', { token: ADMIN_TOKEN });
    await shrink.shorten({ customAlias: 'reused' });
    expect((await run(['peek', 'reused'])).code).toBe(0);
  });

  test('no token is lost to overlapping runs or a torn line', async () => {
    const { run, tokensFile } = userOf(shrink.origin);
    const first = await run(['shorten', PAGE]);
    appendFileSync(tokensFile, '{"version":1,"ser');
    const others = await Promise.all([1, 2, 3, 4].map(() => run(['shorten', ...pages(3)])));
    const deleted = await run(['delete', ...[first, ...others].flatMap(({ stdout }) => linesOf(stdout))]);
    expect([deleted.code, linesOf(deleted.stdout).length]).toEqual([0, 13]);
  });

  test('a token that cannot be saved is shown', async () => {
    const { run, home } = userOf(shrink.origin);
    writeFileSync(join(home, 'file'), '');
    const { stdout, stderr } = await run(['shorten', PAGE], { env: { XDG_CONFIG_HOME: join(home, 'file') } });
    expect(linesOf(stdout)).toHaveLength(1);
    expect((await run(['delete', linesOf(stderr).at(-1)!])).code).toBe(0);
  });
});
