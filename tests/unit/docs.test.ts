import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

const DOCS = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []));

function anchorsOf(file: string): string[] {
  const headings = readFileSync(file, 'utf8').match(/(?<=^#+ ).+/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

it('every link between the docs leads to a file and a heading', () => {
  const links = ['README.md', ...DOCS].flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(
      ([, path, anchor]) => ({
        file,
        target: path ? join(dirname(file), path) : file,
        anchor,
      }),
    ),
  );
  expect(links.length).toBeGreaterThan(DOCS.length);
  expect(
    links.filter(
      ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
    ),
  ).toEqual([]);
});

it('the README lists every page', () => {
  const readme = readFileSync('README.md', 'utf8');
  expect(DOCS.filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});
