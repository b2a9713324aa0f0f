// The codes of locked and banned links that are gone, for the backup.
import type { Store } from '../../store';

const PAGE_SIZE = 1000;

export async function* retiredCodes({ redis, keys }: Store): AsyncGenerator<string[]> {
  for (let from = '-'; ;) {
    const codes = await redis.command<string[]>(
      'ZRANGE',
      keys.retired,
      from,
      '+',
      'BYLEX',
      'LIMIT',
      '0',
      String(PAGE_SIZE),
    );
    yield codes;
    if (codes.length < PAGE_SIZE) return;
    from = `(${codes.at(-1)}`;
  }
}

/** Keeps a code from everyone, unless a link here has it. */
export async function retireCode({ redis, keys }: Store, code: string): Promise<void> {
  if (await redis.command<number>('EXISTS', keys.link(code))) return;
  await redis.command('ZADD', keys.retired, '0', code);
  await redis.command('SET', keys.tombstone(code), '1');
}
