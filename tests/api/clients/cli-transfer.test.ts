import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { mockServer, userOf } from '../../support/clients/cli';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN } from '../../support/server';

const NDJSON = { 'content-type': 'application/x-ndjson' };
const BACKUP_START = '{"format":"shrink-backup","version":1}\n';

const csvOf = (rows: number) =>
  `code,url\n${Array.from({ length: rows }, (_, row) => `c${row},https://example.com/${row}\n`).join('')}`;

describe('import', () => {
  test('--dry-run writes nothing, a real run shows a bar, and skipped rows are named', async () => {
    const shrink = await shrinkForTest();
    const { run, home } = userOf(shrink.origin, { ADMIN_TOKEN });
    writeFileSync(join(home, 'links.csv'), `${csvOf(2000)}bad,ftp://example.com/\n`);

    expect(await run(['import', 'links.csv', '--dry-run'])).toEqual({
      code: 1,
      stdout: expect.stringMatching(/Would import +2,000 links\n[^]*Skipped +1\n/),
      stderr: expect.stringMatching(/^Line 2002: Only http/m),
    });
    expect((await shrink.visit('/c7')).status).toBe(404);

    const { stdout, stderr } = await run(['import', 'links.csv', '--json'], { terminal: true });
    expect(JSON.parse(stdout)).toMatchObject({ imported: 2000, skipped: [{ line: 2002 }] });
    expect(stderr).toMatch(/Importing [█░]{24} +\d+%/);
    expect((await shrink.visit('/c7')).headers.location).toBe('https://example.com/7');
  });

  test('adds the old hosts as domains, or puts all links on one', async () => {
    const shrink = await shrinkForTest();
    const { run } = userOf(shrink.origin, { ADMIN_TOKEN });
    const input = 'link,url\na.example/menu,https://example.com/menu\n';
    expect((await run(['import', '--create-domains'], { input })).stdout).toContain(
      'From a.example: 1 link\n',
    );
    await run(['import', '--domain', 'a.example'], { input: csvOf(1) });
    for (const path of ['/menu', '/c0'])
      expect((await shrink.visit(path, { headers: { host: 'a.example' } })).status).toBe(302);
  });

  test('says what is wrong with the token or the file', async () => {
    const { run } = userOf((await shrinkForTest()).origin);
    const input = csvOf(200_000);
    expect(await run(['import'], { input })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Set ADMIN_TOKEN'),
    });
    const env = { ADMIN_TOKEN: 'x'.repeat(48) };
    expect(await run(['import'], { input, env })).toMatchObject({
      code: 1,
      stderr: 'This is not the admin token, or a key of the workspace with the role editor or owner.\n',
    });
    expect((await run(['import', 'none.csv'], { env })).stderr).toBe(
      'Cannot read none.csv: no such file or directory.\n',
    );
  });

  test('an answer that ends before its summary is no success', async () => {
    const server = await mockServer((_request, response) =>
      response.writeHead(200, NDJSON).end('{"progress":{"bytes":1,"size":2,"rows":1}}\n'),
    );
    const result = await userOf(server.origin, { ADMIN_TOKEN }).run(['import'], { input: csvOf(1) });
    expect(result).toEqual({ code: 3, stdout: '', stderr: expect.stringContaining('safe to repeat') });
  });
});

describe('export', () => {
  test('writes a private backup that restores elsewhere, a CSV, or to a pipe', async () => {
    const [old, fresh] = await Promise.all([shrinkForTest(), shrinkForTest()]);
    const { code, manageToken } = await old.shorten();
    const { run, home } = userOf(old.origin, { ADMIN_TOKEN });
    expect((await run(['export', 'backup.jsonl'])).stdout).toMatch(/^Wrote backup.jsonl/);
    expect(statSync(join(home, 'backup.jsonl')).mode & 0o777).toBe(0o600);
    expect((await run(['import', 'backup.jsonl'], { env: { SHRINK_URL: fresh.origin } })).code).toBe(0);
    expect((await fresh.api('GET', `/api/v1/links/${code}`, { token: manageToken })).status).toBe(200);

    await run(['export', 'links.csv']);
    const piped = await run(['export', '--format', 'csv']);
    expect(piped.stdout).toContain(`\r\n${code},`);
    expect(readFileSync(join(home, 'links.csv'), 'utf8')).toBe(piped.stdout);
  });

  test.each<[string, (response: ServerResponse) => void]>([
    ['breaks off', (response) => response.write(BACKUP_START, () => response.destroy())],
    ['lacks its last line', (response) => response.end(BACKUP_START)],
  ])('a backup that %s leaves the earlier file as it was', async (_how, answer) => {
    const server = await mockServer((_request, response) => answer(response.writeHead(200, NDJSON)));
    const { run, home } = userOf(server.origin, { ADMIN_TOKEN });
    writeFileSync(join(home, 'backup.jsonl'), 'earlier');
    expect(await run(['export', 'backup.jsonl'])).toMatchObject({ code: 3, stdout: '' });
    expect(readdirSync(home)).toEqual(['backup.jsonl']);
    expect(readFileSync(join(home, 'backup.jsonl'), 'utf8')).toBe('earlier');
    expect((await run(['export'])).code).toBe(3);
  });

  test('Ctrl-C leaves no file', async () => {
    const server = await mockServer((_request, response) =>
      response.writeHead(200, NDJSON).write(BACKUP_START),
    );
    const { start, home } = userOf(server.origin, { ADMIN_TOKEN });
    const { child, ended } = start(['export', 'backup.jsonl']);
    await expect.poll(() => readdirSync(home), { timeout: 10_000 }).toHaveLength(1);
    child.kill('SIGINT');
    await ended;
    expect([child.signalCode, readdirSync(home)]).toEqual(['SIGINT', []]);
  });
});
