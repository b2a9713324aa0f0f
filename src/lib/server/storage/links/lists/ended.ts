// All that is kept of a link that had visitors and is gone: when it ended.
import { foldCode } from '$lib/domain/urls/code';
import { scanHash, script } from '../../redis/redis';
import type { Store } from '../../store';
import noteEndedSource from './note-ended.lua?raw';

const NOTE_ENDED = script(noteEndedSource);

export interface Ended {
  ref: string;
  at: number;
}

/** Records when these links ended. It ignores case, since whoever takes `menu` gets the visitors of `Menu`. */
export async function noteEnded({ redis, keys }: Store, ends: Ended[]): Promise<void> {
  if (ends.length > 0)
    await redis.run(
      NOTE_ENDED,
      [keys.ended],
      ends.flatMap(({ ref, at }) => [foldCode(ref), String(at)]),
    );
}

export async function readEnded({ redis, keys }: Store, ref: string): Promise<number | null> {
  return Number(await redis.command<string | null>('HGET', keys.ended, foldCode(ref))) || null;
}

export async function* allEnded({ redis, keys }: Store): AsyncGenerator<Ended[]> {
  for await (const page of scanHash(redis, keys.ended))
    yield page.map(([ref, at]) => ({ ref, at: Number(at) }));
}
