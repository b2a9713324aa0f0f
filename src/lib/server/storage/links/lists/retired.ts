// The codes of locked and banned links that are gone, for the backup.
import { foldCode } from '$lib/domain/urls/code';
import { parseRef } from '$lib/domain/urls/ref';
import type { Store } from '../../store';

const PAGE_SIZE = 1000;

export async function* retiredCodes({ redis, keys }: Store): AsyncGenerator<string[]> {
  for (let from = '-'; ;) {
    const refs = await redis.command<string[]>(
      'ZRANGE',
      keys.retired,
      from,
      '+',
      'BYLEX',
      'LIMIT',
      '0',
      String(PAGE_SIZE),
    );
    yield refs;
    if (refs.length < PAGE_SIZE) return;
    from = `(${refs.at(-1)}`;
  }
}

/** Keeps a code from everyone, unless a link here has it. */
export async function retireCode({ redis, keys }: Store, ref: string): Promise<void> {
  if (await redis.command<number>('EXISTS', keys.link(ref))) return;
  await redis.command('ZADD', keys.retired, '0', ref);
  await redis.command('SET', keys.tombstone(ref), '1');
  if (foldCode(ref) !== ref) await redis.command('SET', keys.spelling(ref), parseRef(ref).code, 'NX');
}
