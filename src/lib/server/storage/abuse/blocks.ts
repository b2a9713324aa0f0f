import type { Block } from '$lib/domain/abuse/schema';
import { LIMITS } from '$lib/domain/limits';
import { PUT_ENTRY, REMOVE_ENTRY } from '../mirror';
import { pairs } from '../redis/redis';
import type { Store } from '../store';

function decodeBlock(domain: string, record: string): Block {
  const { n, c } = JSON.parse(record) as { n: string | null; c: number };
  return { domain, note: n, createdAt: c };
}

/** Newest first. */
export async function allBlocks({ redis, keys }: Store): Promise<Block[]> {
  return pairs(await redis.command<string[]>('HGETALL', keys.blocks))
    .map(([domain, record]) => decodeBlock(domain, record))
    .sort((one, other) => other.createdAt - one.createdAt || (one.domain < other.domain ? -1 : 1));
}

export async function readBlock({ redis, keys }: Store, domain: string): Promise<Block | null> {
  const record = await redis.command<string | null>('HGET', keys.blocks, domain);
  return record === null ? null : decodeBlock(domain, record);
}

export function blockedDomains({ redis, keys }: Store): Promise<string[]> {
  return redis.command('HKEYS', keys.blocks);
}

/** Takes the place of a block of the same domain, and tells every process. */
export function putBlock({ redis, keys }: Store, block: Block): Promise<'stored' | 'full'> {
  const record = JSON.stringify({ n: block.note, c: block.createdAt });
  return redis.run(
    PUT_ENTRY,
    [keys.blocks],
    [block.domain, record, String(LIMITS.blocks), keys.blockChanges],
  );
}

/** Whether there was such a block. */
export async function removeBlock({ redis, keys }: Store, domain: string): Promise<boolean> {
  return (await redis.run<number>(REMOVE_ENTRY, [keys.blocks], [domain, keys.blockChanges])) === 1;
}
