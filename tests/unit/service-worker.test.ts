import { expect, it } from 'vitest';
import { kindOf } from '../../src/service-worker/allow-list';
import { dataPathOf, findRoutes, pathOf } from '../support/clients/routes';

const ORIGIN = 'https://sho.example';
const kind = (path: string, mode = 'navigate', method = 'GET') =>
  kindOf({ url: new URL(path, ORIGIN).href, mode, method }, ORIGIN);

it('of all the routes, the worker answers only the opening of the home page and the saved links', () => {
  const paths = findRoutes().map((route) => pathOf(route, 'menu'));
  expect(paths).toContain('/menu');
  expect(paths.filter((path) => kind(path)).sort()).toEqual(['/', '/-/saved']);
  expect(paths.filter((path) => kind(path, 'cors') ?? kind(dataPathOf(path), 'cors'))).toEqual([]);
  expect(paths.filter((path) => kind(path, 'navigate', 'POST'))).toEqual([]);
});

it.each([
  ['/?title=a&text=b&url=c', 'navigate', 'page'],
  ['/?token=secret', 'navigate', null],
  ['/-/app/immutable/entry/start.js', 'cors', 'file'],
  ['/-/app/version.json', 'cors', null],
  ['/__route.js', 'cors', 'lookup'],
  ['/-/trending/__route.js', 'cors', 'lookup'],
  ['/menu/__route.js', 'cors', null],
  ['/api/v1/menu/__route.js', 'cors', null],
  ['https://example.com/', 'navigate', null],
])('%s by %s is %s', (path, mode, expected) => {
  expect(kind(path, mode)).toBe(expected);
});
