import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Environment } from '$lib/server/platform/settings/config';
import { environmentWarnings } from '$lib/server/platform/settings/environment-warnings';
import { folderForTest } from '../../support/for-test';

function warningsOf(text: string, environment: Environment = {}): string[] {
  const file = join(folderForTest(), '.env');
  writeFileSync(file, text);
  return environmentWarnings(environment, file);
}

it.each(['REDIS_PASSWORD=abc#def', 'export REDIS_PASSWORD=abc#def\r\n', 'PORT=1\nREDIS_PASSWORD=#def'])(
  '%j is warned of by name, without the value',
  (text) => {
    expect(warningsOf(text)).toEqual([
      expect.stringMatching(/^(?!.*(abc|def)).*REDIS_PASSWORD.*single quotes/),
    ]);
  },
);

it.each(["REDIS_PASSWORD='abc#def'", 'REDIS_PASSWORD="abc#def"', 'PORT=1 # a#b', '# PORT=1#2', 'OTHER=a#b'])(
  '%j is not',
  (text) => expect(warningsOf(text)).toEqual([]),
);

it('a value that the environment replaces is not, but one that a worker inherits is', () => {
  expect(warningsOf('SITE_NAME=C#', { SITE_NAME: 'Links' })).toEqual([]);
  expect(warningsOf('SITE_NAME=C#', { SITE_NAME: 'C' })).toHaveLength(1);
});

it('a REDIS_URL that Compose ignores is warned of', () => {
  expect(warningsOf('', { SHRINK_IGNORED_REDIS_URL: 'yes' })).toEqual([
    expect.stringContaining('OWN_REDIS_URL'),
  ]);
  expect(warningsOf('', { SHRINK_IGNORED_REDIS_URL: '' })).toEqual([]);
});
