import { setTimeout as sleep } from 'node:timers/promises';
import { BLANK_LINK, NO_STATS_TOKEN } from '../../src/lib/domain/links/link';
import { createKeys } from '../../src/lib/server/storage/keys';
import { encodeLink } from '../../src/lib/server/storage/links/link-record';
import type { Shrink } from './shrink';
import { destination } from './workload';

const AT_ONCE = 50_000;
const FILL = `for index = ARGV[3], ARGV[4] do
  redis.call('SET', string.format(ARGV[1], index), string.format(ARGV[2], index))
end`;

/** Writes a workspace's links with the codes of `storedCode` straight into Redis, which takes a tenth of an import's time. They are in no list. */
export async function fillLinks({ ask, workspace }: Shrink, count: number): Promise<void> {
  const link = {
    ...BLANK_LINK,
    id: '%08x',
    url: destination(0),
    createdAt: Date.now(),
    workspace,
    statsTokenHash: NO_STATS_TOKEN,
  };
  const patterns = [createKeys('shrink').link('r%06x'), encodeLink(link)];
  await ask('CONFIG', 'SET', 'appendonly', 'no');
  for (let first = 0; first < count; first += AT_ONCE)
    await ask('EVAL', FILL, '0', ...patterns, String(first), String(Math.min(first + AT_ONCE, count) - 1));
  await ask('CONFIG', 'SET', 'appendonly', 'yes');
  while (/aof_rewrite_(in_progress|scheduled):1/.test(await ask<string>('INFO', 'persistence')))
    await sleep(200);
}
