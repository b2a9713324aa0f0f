// A flush takes many steps, on a cluster in many slots. So it is first stored whole, and any process can finish it.
import { DAY_MS } from '$lib/domain/time';
import { script } from '../redis/redis';
import { queueMerges } from '../statistics/merge';
import type { Store } from '../store';
import appendClicksSource from './append-clicks.lua?raw';

const APPEND_CLICKS = script(appendClicksSource);
/** A journal may itself have filled its Redis, and can only be removed once its batches are in. */
const APPEND_BESIDE_JOURNAL = script(appendClicksSource.replace('#!lua', '#!lua flags=allow-oom'));

/** A writer that is still at work after this long is helped, which does no harm. */
const ABANDONED_AFTER_MS = 10_000;
/** A day less than Redis remembers which batches it has. After that, sending one again might count it twice. */
const REPEATABLE_MS = 6 * DAY_MS;

/** Entries of one slot that are added in one step. A slot's batches are sent in order, one at a time. */
export interface EncodedBatch {
  slotTag: string;
  number: number;
  refs: string[];
  /** As `append-clicks.lua` takes them. */
  json: string;
}

export function appendClicks({ redis, keys }: Store, writer: string, batch: EncodedBatch): Promise<number[]> {
  const scriptKeys = [keys.flushMark(batch.slotTag, writer)];
  for (const ref of batch.refs) {
    const keyOf = keys.of(ref);
    scriptKeys.push(keyOf('record'), keyOf('statistics'), keyOf('pending'));
  }
  const append = batch.slotTag === redis.slotTag(keys.journals) ? APPEND_BESIDE_JOURNAL : APPEND_CLICKS;
  return redis.run(append, scriptKeys, [String(batch.number), batch.json]);
}

export function journalName(writer: string, now: number): string {
  return `${writer} ${now}`;
}

export async function writeJournal(
  { redis, keys }: Store,
  name: string,
  batches: EncodedBatch[],
): Promise<void> {
  const rows = batches.map(({ slotTag, number, json }) => `[${JSON.stringify(slotTag)},${number},${json}]`);
  await redis.command('HSET', keys.journals, name, `[${rows.join()}]`);
}

export async function removeJournal({ redis, keys }: Store, name: string): Promise<void> {
  await redis.command('HDEL', keys.journals, name);
}

async function readJournal({ redis, keys }: Store, name: string): Promise<EncodedBatch[]> {
  const text = await redis.command<string | null>('HGET', keys.journals, name);
  return (JSON.parse(text ?? '[]') as [string, number, string[]][]).map(([slotTag, number, entries]) => ({
    slotTag,
    number,
    refs: entries.filter((_, at) => at % 4 === 0),
    json: JSON.stringify(entries),
  }));
}

/** Adds what is missing of the flushes that their writers left, and queues the merges, which also rank the links. */
export async function finishFlushes(store: Store, now: number): Promise<void> {
  const { redis, keys } = store;
  for (const name of await redis.command<string[]>('HKEYS', keys.journals)) {
    const [writer = '', startedAt] = name.split(' ');
    // A clock may have been set back since.
    const ageMs = Math.abs(now - Number(startedAt));
    if (ageMs < ABANDONED_AFTER_MS) continue;
    const batches = await readJournal(store, name);
    for (const batch of batches) {
      // The data may have moved to or from a cluster, where the writer's marks have other names.
      const isInPlace = batch.refs.every((ref) => redis.slotTag(keys.link(ref)) === batch.slotTag);
      if (isInPlace && ageMs < REPEATABLE_MS) await appendClicks(store, writer, batch);
    }
    await queueMerges(
      store,
      batches.flatMap(({ refs }) => refs),
      now,
      0,
    );
    await removeJournal(store, name);
  }
}
