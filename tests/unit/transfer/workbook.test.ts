import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { readImport } from '../../support/import-reader';

// Written by the programs of these names, from the table below with “Lunch menu” and “Offer” as hyperlinks.
const workbook = (name: string) => readFileSync(new URL(`workbooks/${name}.xlsx`, import.meta.url));
const CSV = `Spring links

Code,Destination,Title,Clicks,Created
menu,https://example.com/menu?a=1&b=2#top,"Menü, ""new"" 🎸",1234,2023-07-19T06:45:00Z
007,https://example.com/offer,Offer of May,0,2024-02-01
site,https://example.com/typed,,,
bad,,No destination,,
`;

const zipOf = (files: Record<string, string>) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)]))),
  );

function bookOf(rows: string, files = {}, afterRows = '') {
  return zipOf({
    'xl/workbook.xml': '<x:workbook><x:sheets><x:sheet name="A" r:id="1"/></x:sheets></x:workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="1" Type="x/worksheet" Target="/xl/a.xml"/><Relationship Id="2" Type="x/sharedStrings" Target="t.xml"/></Relationships>',
    'xl/a.xml': `<worksheet><sheetData>${rows}</sheetData>${afterRows}</worksheet>`,
    ...files,
  });
}

// The second has a hidden sheet too, which the third shows.
it.each([
  ['openpyxl', 2],
  ['xlsxwriter-1904', 2],
  ['gnumeric', 3],
])('reads what %s wrote as its CSV, with hyperlinks', async (name, sheets) => {
  const [read, { links, skipped }] = await Promise.all([readImport(workbook(name), 700), readImport(CSV)]);
  expect(links).toHaveLength(3);
  expect(read).toMatchObject({ format: 'xlsx', links, skipped });
  expect(read.notes).toContain(`Of the workbook’s ${sheets} sheets, only “Links” was read.`);
});

it('reads a list without a header, with inline texts and cells that name no place', async () => {
  const cell = (text: string) => `<c t="inlineStr"><is><r><t>${text}</t></r><rPh><t>hint</t></rPh></is></c>`;
  const rows = `<row>${cell('https://example.com/w_80,h_60')}</row>
    <row r="4"><c t="str"><f>HYPERLINK("https://example.com/b";"B")</f><v>B</v></c>${cell('caf_x00E9_')}</row>`;
  expect((await readImport(bookOf(rows))).links).toMatchObject([
    { line: 1, url: 'https://example.com/w_80,h_60', code: null },
    { line: 4, url: 'https://example.com/b', code: 'café' },
  ]);
});

const textRow = (number: number, text: string) =>
  `<row r="${number}"><c r="A${number}" t="str"><v>${text}</v></c></row>`;

it('gives a range’s hyperlink to the cells that exist, however far it reaches', async () => {
  const targets = ['column', 'cell', 'unused'].map(
    (name) => `<Relationship Id="${name}" Target="https://example.com/${name}" TargetMode="External"/>`,
  );
  const file = bookOf(
    textRow(1, 'url') + [2, 3, 4, 1_048_576].map((number) => textRow(number, 'Menu')).join(''),
    { 'xl/_rels/a.xml.rels': `<Relationships>${targets.join('')}</Relationships>` },
    `<hyperlinks><hyperlink ref="B1:B1048576" r:id="unused"/><hyperlink ref="A3" r:id="cell" location="top"/>
      <hyperlink ref="A2:A1048576" r:id="column"/></hyperlinks><mergeCells><mergeCell ref="C1:XFD1048576"/></mergeCells>`,
  );
  expect((await readImport(file)).links).toMatchObject([
    { line: 2, url: 'https://example.com/column' },
    { line: 3, url: 'https://example.com/cell#top' },
    { line: 4, url: 'https://example.com/column' },
    { line: 1_048_576, url: 'https://example.com/column' },
  ]);
});

it('skips the row of a cell that is too long, and reads on', async () => {
  const rows = ['url', `https://example.com/${'a'.repeat(500_000)}`, 'https://example.com/b'];
  expect(await readImport(bookOf(rows.map((text, at) => textRow(at + 1, text)).join('')))).toMatchObject({
    links: [{ line: 3, url: 'https://example.com/b' }],
    skipped: [{ line: 2, reason: 'too_long' }],
  });
});

it.each([
  ['nested too deeply', bookOf('<a>'.repeat(100) + '</a>'.repeat(100))],
  ['too many attributes', bookOf(`<row ${Array.from({ length: 300 }, (_, at) => `a${at}=""`).join(' ')}/>`)],
  ['list of parts is too long', bookOf('', { '_rels/.rels': `<a>${' '.repeat(5 * 2 ** 20)}</a>` })],
  ['no .xlsx workbook', zipOf({ 'links.csv': CSV })],
  ['cut short or damaged', workbook('openpyxl').subarray(0, -30)],
  ['cut short or damaged', bookOf('<row><c></row>')],
  ['empty', bookOf('')],
])('refuses a file with “%s”', async (cause, file) => {
  await expect(readImport(file)).rejects.toThrow(cause);
});

it.each([
  [70, 'texts and hyperlinks have more than 64 MB'],
  [300, 'the workbook has more than 256 MB'],
])('counts %i MB that a small file unpacks to', async (megabytes, cause) => {
  const file = bookOf('', { 'xl/t.xml': '<sst/>' });
  file.writeUInt32LE(megabytes * 2 ** 20, file.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24);
  await expect(readImport(file)).rejects.toThrow(cause);
});

it('reads or refuses a workbook whose files are damaged, and never fails otherwise', async () => {
  const files = unzipSync(workbook('openpyxl'));
  const damage = fc.tuple(
    fc.constantFrom(...Object.keys(files)),
    fc.nat(),
    fc.constantFrom('9', 'Z', '"', '<', '-', '999999999999'),
  );
  await fc.assert(
    fc.asyncProperty(damage, async ([path, at, text]) => {
      const xml = Buffer.from(files[path]!).toString();
      const damaged = xml.slice(0, at % xml.length) + text + xml.slice((at % xml.length) + 1);
      const read = await readImport(Buffer.from(zipSync({ ...files, [path]: strToU8(damaged) }))).catch(
        (error) => error,
      );
      expect(read instanceof Error ? read.message : 'read').toMatch(/^(read$|This |The file )/);
    }),
    { seed: 17, numRuns: 150 },
  );
});
