import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readImport } from '../../support/import-reader';

const url = 'https://example.net/ferry';
const HEADER = 'keyword,url,title,timestamp,ip,clicks';
const ROW = `ferry,${url},Times,2023-07-19 06:45:00,,2056`;
const LINK = { code: 'ferry', url, title: 'Times', createdAt: Date.UTC(2023, 6, 19, 6, 45), clicks: 2056 };
const FILE = `${HEADER}\n${ROW}\n`;

const withDates = (...dates: string[]) =>
  readImport([HEADER, ...dates.map((date) => `a,${url},,"${date}",,1`)].join('\n'));
const withTitle = (bytes: Buffer) =>
  readImport(Buffer.concat([Buffer.from(`keyword,url,title\na,${url},`), bytes]));

/** Node has decoders only, so this looks each character up among all single bytes and pairs. */
function encode(text: string, encoding: string): Buffer {
  const decode = (bytes: number[]) => new TextDecoder(encoding).decode(Buffer.from(bytes), { stream: true });
  const table = new Map<string, number[]>();
  for (let first = 0xff; first >= 0x20; first--) {
    if (decode([first]) !== '') table.set(decode([first]), [first]);
    else for (let second = 0x40; second < 0xff; second++) table.set(decode([first, second]), [first, second]);
  }
  return Buffer.from([...text].flatMap((character) => table.get(character)!));
}

it.each([
  ['semicolons', FILE.replaceAll(',', ';')],
  ['tabs', FILE.replaceAll(',', '\t')],
  ['a sep= line', `sep=;\n${FILE.replaceAll(',', ';')}`],
  ['a title above the header', `Our links,,,,,\nJuly\n\n${FILE}`],
  ['comments', `# exported\n${HEADER}\n# kept\n${ROW}`],
  ['empty rows', `\n${HEADER}\n,,,,,\n\n${ROW}\n  \n`],
  ['empty columns', `,${HEADER},,\n,${ROW},,`],
  ['a header in capitals', `${HEADER.toUpperCase()}\n${ROW}`],
  ['a repeated header', `${FILE}${HEADER}`],
  ['spaces around cells', FILE.replaceAll(',', ' , ')],
  ['quotes around every cell', FILE.replace(/[^,\n]+/g, '"$&"')],
  ['cells kept as text', FILE.replace('\nferry', '\n="ferry"')],
  ['another order', `clicks,timestamp,title,url,keyword\n2056,2023-07-19 06:45:00,Times,${url},ferry`],
  ['a Ctrl-Z', `${FILE}\x1A`],
  ['JSON Lines in lists', `[${JSON.stringify(LINK)}]\n[]`],
  ['JSON edited by hand', `// ours\n[${JSON.stringify(LINK).replace('}', ', /* soon */ }')},]`],
])('reads a file with %s like a clean one', async (_name, file) => {
  expect(await readImport(file)).toMatchObject({ links: [LINK], skipped: [], notes: [] });
});

it.each([
  ['windows-1252', 'Fähre “Süd” – 5 €'],
  ['windows-1250', 'Rozkład jazdy promów'],
  ['windows-1251', 'Расписание парома'],
  ['windows-1251', 'ООО Паром'],
  ['windows-1253', 'Τα νέα της εταιρείας'],
  ['gbk', '渡轮时刻表'],
  ['big5', '春季促銷活動'],
  ['shift_jis', 'フェリーの時刻表'],
  ['euc-kr', '여객선 시간표'],
])('reads %s (%s), and says that it guessed', async (encoding, title) => {
  expect(await withTitle(encode(title, encoding))).toMatchObject({
    links: [{ title }],
    notes: [expect.stringContaining('not in UTF-8')],
  });
});

it('stays with UTF-8 despite a stray byte, and says so', async () => {
  const { links } = await withTitle(Buffer.concat([Buffer.from('Fähre Süd '), Buffer.from([0xe9])]));
  expect(links).toMatchObject([{ title: 'Fähre Süd \uFFFD', note: expect.stringContaining('no text') }]);
});

it.each([
  '2023-07-19T08:45:00+02:00',
  '2023-07-19 01:45:00 -0500',
  '2023/07/19 6:45',
  '19.07.2023 06:45',
  '19/07/23 06:45',
  '7/19/2023 6:45 AM',
  '19-Jul-2023 06:45',
  '19. Juli 2023, 06:45 Uhr',
  'Wed, 19 Jul 2023 06:45:00 GMT',
  'July 18, 2023 11:45 PM PDT',
  '20230719T064500Z',
  '２０２３年７月１９日 ６:４５',
  '1689749100',
  '1689749100000',
  '45126.28125',
  '45126,28125',
])('reads the date %s', async (date) => {
  expect(await withDates(date)).toMatchObject({ links: [{ createdAt: LINK.createdAt }], notes: [] });
});

it.each([
  [['03/04/2023', '25/04/2023'], '2023-04-03', null],
  [['03/04/2023', '04/25/2023'], '2023-03-04', null],
  [['03/04/2023'], '2023-03-04', 'ambiguous in the whole file'],
  [['03.04.2023'], '2023-04-03', 'ambiguous in the whole file'],
  [['03/04/2023', '25/04/2023', '26/04/2023', '04/25/2023'], '2023-04-03', 'mixes'],
])('reads the first of %j as %s', async (dates, day, note) => {
  expect(await withDates(...dates).then(({ links, notes }) => [links[0]?.createdAt, notes])).toEqual([
    Date.parse(day),
    note ? [expect.stringContaining(note)] : [],
  ]);
});

it.each([
  '2,056',
  '2.056',
  '2 056',
  '2\u00a0056',
  '2’056',
  '2056.0',
  '2.056,00',
  '2.056E+03',
  '+2056',
  '２０５６',
])('reads the count %s', async (count) => {
  expect((await readImport(FILE.replace('2056', `"${count}"`))).links).toMatchObject([LINK]);
});

it.each([
  ['2056', '#REF!', { clicks: 0 }],
  ['2056', '-3', { clicks: 0 }],
  ['2023-07-19 06:45:00', '2023-02-30', { createdAt: null }],
])('keeps a link in which %s became %s, with a note', async (good, bad, link) => {
  expect((await readImport(FILE.replace(good, bad))).links).toMatchObject([
    { ...link, note: expect.stringContaining(bad) },
  ]);
});

it.each([
  ['"Two\nlines"', 'Two\nlines'],
  ['A 5" screen', 'A 5" screen'],
  ['"Say \\"hi\\" twice"', 'Say "hi" twice'],
  ['"C:\\"",x"', 'C:\\",x'],
])('reads the cell %j', async (cell, title) => {
  expect((await readImport(FILE.replace('Times', cell))).links).toMatchObject([{ ...LINK, title }]);
});

it.each([
  ['an open quote', `a,${url},"Open,,,1`, 'broken_row'],
  ['too many cells', `a,${url},One, two,2023-01-01,,1`, 'broken_row'],
  ['a total', 'Total,,,,,2056', 'invalid_url'],
  ['no end', `a,${url},${'x'.repeat(70_000)},,,1`, 'too_long'],
])('loses only the row with %s', async (_name, row, reason) => {
  expect(await readImport([HEADER, row, ROW.replace('Times', '"Times"')].join('\n'))).toMatchObject({
    skipped: [{ line: 2, reason }],
    links: [{ ...LINK, line: 3 }],
  });
});

it('skips a link whose expiry cannot be read, which would otherwise never end', async () => {
  expect((await readImport(`code,url,expires_at\na,${url},soon`)).skipped).toMatchObject([
    { reason: 'invalid_date' },
  ]);
});

it('reads any title as a CSV library writes it', async () => {
  const title = fc.string({ unit: fc.constantFrom(...'a"\\,;\t |é#'), maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(
      fc.array(title, { minLength: 1, maxLength: 5 }),
      fc.constantFrom(',', ';', '\t'),
      async (titles, delimiter) => {
        const rows = [['keyword', 'title', 'url'], ...titles.map((each) => ['a', each, url])];
        const { links } = await readImport(stringify(rows, { delimiter }));
        expect(links.map((link) => link.title ?? '')).toEqual(titles.map((each) => each.trim()));
      },
    ),
    { seed: 6, numRuns: 500 },
  );
});
