// The codes that outlive their links: those of locked and banned ones, and a workspace's.
import type { Link } from '$lib/domain/links/link';
import { foldCode } from '$lib/domain/urls/code';
import { parseRef, refOf } from '$lib/domain/urls/ref';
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

/** The workspace for which each code is kept, if there is one. */
export function readReservations({ redis, keys }: Store, refs: string[]): Promise<(string | null)[]> {
  return redis.getMany(refs.map(keys.reservation));
}

/** Keeps the code of a link that is gone for its workspace. */
export async function keepCode({ redis, keys }: Store, ref: string, workspace: string): Promise<void> {
  await redis.command('ZADD', keys.retired, '0', ref);
  await redis.command('SET', keys.reservation(ref), workspace, 'NX');
}

/** Reserves the codes of workspaces' expiring links in advance, since Redis runs no script when a key expires. */
export async function keepExpiringCodes({ redis, keys }: Store, links: Link[]): Promise<void> {
  await Promise.all(
    links.map(
      (link) =>
        link.workspace !== null &&
        link.expiresAt !== null &&
        redis.command('SET', keys.reservation(refOf(link)), link.workspace),
    ),
  );
}
