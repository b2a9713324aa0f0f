// The files in dumps are what mariadb-dump 10.11 wrote of one made-up database, with different flags.
// data-only.sql is in Latin-1, in which the tool itself put a question mark for the emoji.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readImport } from '../../support/import-reader';

const dump = (name: string) => readFileSync(new URL(`dumps/${name}.sql`, import.meta.url));
const insert = (rows: string) => `INSERT INTO yourls_url VALUES ${rows};`;

it.each(
  ['default', 'one-by-one', 'data-only'].flatMap((name) =>
    [1, 7, 65_536].map((bytes) => [name, bytes] as const),
  ),
)('reads the %s dump in chunks of %i bytes', async (name, bytes) => {
  const { format, links, skipped, visits } = await readImport(dump(name), bytes);
  expect([format, skipped]).toEqual(['yourls-dump', []]);
  expect(links).toMatchObject([
    // Its one click was curl's.
    { code: 'Lunch', title: null, clicks: 0 },
    {
      code: 'café',
      title: `Zwei\nZeilen ${name === 'data-only' ? '?' : '🎸'}`,
      createdAt: Date.parse('2022-05-03T10:00Z'),
    },
    {
      code: 'lunch',
      url: 'https://example.com/lunch?day=mon&x=(1)',
      title: 'Today\'s "special"; 50% -- /* off */ \\ #1',
      clicks: 6,
    },
  ]);
  expect(visits.map(({ code, country }) => code + country)).toEqual([
    'lunchDE',
    'lunch',
    'lunchUS',
    'LunchFR',
    'deletedFR',
  ]);
  expect(JSON.stringify(visits)).not.toMatch(/Quince|198\.51|2001:db8/);
  const lines = dump(name).toString().split('\n');
  expect(lines[links[2]!.line - 1]).toContain("('lunch','https");
});

it('reads what other tools write: named columns in any order, hexadecimal text, doubled quotes, comments', async () => {
  const { links } = await readImport(`-- phpMyAdmin SQL Dump
    # it's a comment
    SET SQL_MODE = "NO_AUTO_VALUE_ON_ZERO";
    INSERT INTO \`db\`.\`url\` (\`url\`, \`keyword\`, \`title\`, \`plugin\`) VALUES
    (0x68747470733a2f2f652e6578616d706c652f, _binary 'a', 'It''s', -1), /* it's ( */
    (X'68747470733a2f2f652e6578616d706c652f', "b", UNHEX('c3a9'), NULL) ON DUPLICATE KEY UPDATE url = VALUES(url)`);
  expect(links).toMatchObject([
    { code: 'a', url: 'https://e.example/', title: "It's", line: 5 },
    { code: 'b', title: 'é', line: 6 },
  ]);
});

it('skips a row that it would have to run, or that is endless, and reads the next', async () => {
  const row = (code: string, title: string) =>
    `('${code}','https://e.example/',${title},'2020-01-01 00:00:00','',0)`;
  const { links, skipped } = await readImport(
    insert([row('a', "LOAD_FILE('x')"), row('b', `'${'x'.repeat(200_000)}'`), row('c', 'NULL')].join()),
  );
  expect([skipped.map(({ reason }) => reason), links.map(({ code }) => code)]).toEqual([
    ['broken_row', 'too_long'],
    ['c'],
  ]);
});

it('refuses a dump that ends inside a statement, or has no links', async () => {
  const whole = dump('default').toString();
  for (const end of ["('lunch','https://exa", "'192.0.2.7',1),"]) {
    await expect(readImport(whole.slice(0, whole.lastIndexOf(end) + end.length))).rejects.toThrow(
      /middle of a statement/,
    );
  }
  await expect(readImport('CREATE TABLE posts (id int); INSERT INTO posts VALUES (1);')).rejects.toThrow(
    /no links of YOURLS/,
  );
});

const TRICKY = fc.constantFrom(...'\'"`\\();,#-/*\n é', '-- ', '/*', '*/', 'VALUES');

it('gives back any text that a dump can hold, wherever the chunks end', async () => {
  const property = fc.asyncProperty(
    fc.string({ unit: TRICKY }),
    fc.boolean(),
    fc.integer({ min: 1, max: 20 }),
    async (text, doubles, bytes) => {
      const literal = text.replaceAll('\\', '\\\\').replaceAll("'", doubles ? "''" : "\\'");
      const file = `/* a **/ -- b\n${insert(`('a','https://e.example/','<${literal}>',NULL,'',1),('b','https://e.example/','',NULL,'',1)`)}`;
      expect((await readImport(`SET NAMES utf8;${file}`, bytes)).links.map(({ title }) => title)).toEqual([
        `<${text}>`,
        null,
      ]);
    },
  );
  await fc.assert(property, { seed: 17, numRuns: 150 });
});

it('meets any damage with links or a refusal, and the same one wherever the chunks end', async () => {
  const whole = dump('data-only').toString();
  const edit = fc.tuple(fc.nat(whole.length), fc.nat(3), TRICKY);
  const property = fc.asyncProperty(
    fc.array(edit, { minLength: 1, maxLength: 4 }),
    fc.integer({ min: 16, max: 64 }),
    async (edits, bytes) => {
      const file = edits.reduce(
        (text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut),
        whole,
      );
      const read = (size?: number) =>
        readImport(file, size).catch((error: Error) => `${error.name}: ${error.message}`);
      const outcome = await read();
      if (typeof outcome === 'string') expect(outcome).toMatch(/^Error: (This dump|The file)/);
      expect(await read(bytes)).toEqual(outcome);
    },
  );
  await fc.assert(property, { seed: 17, numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
});

it.each([
  ["/*!40103 SET TIME_ZONE='+00:00' */;", '12:00', []],
  ['SET time_zone = "-03:30";', '15:30', [expect.stringContaining('-03:30')]],
  ["SET time_zone = 'Europe/Berlin';", '10:00', [expect.stringContaining('Europe/Berlin')]],
  ["SET time_zone = 'SYSTEM';", '12:00', [expect.stringContaining('read as UTC')]],
  ['', '12:00', [expect.stringContaining('read as UTC')]],
])('reads noon after %j as %s in UTC', async (zone, time, notes) => {
  const row = insert("('a','https://e.example/','','2023-07-01 12:00:00','',0)");
  expect(await readImport(`${zone}\n${row}`)).toMatchObject({
    links: [{ createdAt: Date.parse(`2023-07-01T${time}Z`) }],
    notes,
  });
});
