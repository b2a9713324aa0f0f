import type { Link } from '$lib/domain/link';
import { script } from './redis';
import addClicksSource from './scripts/add-clicks.lua?raw';
import useClickSource from './scripts/use-click.lua?raw';
import type { Store } from './store';

const ADD_CLICKS = script(addClicksSource);
const USE_CLICK = script(useClickSource);

/** The clicks on one link that have not reached Redis yet. */
export interface Tally {
  code: string;
  linkId: string;
  clicks: number;
}

/** Tallies of one slot that are added in one step. A writer sends a slot's slices in order, one at a time. */
export interface Slice {
  writer: string;
  number: number;
  slotTag: string;
  tallies: Tally[];
}

export async function addClicks({ redis, keys }: Store, slice: Slice): Promise<void> {
  const linkKeys = slice.tallies.flatMap(({ code }) => [keys.link(code), keys.part('counts', code)]);
  const payload = JSON.stringify(slice.tallies.map(({ linkId, clicks }) => [linkId, clicks]));
  await redis.run(
    ADD_CLICKS,
    [keys.flushMark(slice.slotTag, slice.writer), ...linkKeys],
    [String(slice.number), payload],
  );
}

/** Takes one of a link's limited clicks, at once and past the buffer. */
export function useClick({ redis, keys }: Store, link: Link): Promise<'used' | 'used_up' | 'gone'> {
  const linkKeys = [keys.link(link.code), keys.part('counts', link.code)];
  return redis.run(USE_CLICK, linkKeys, [link.id, String(link.maxClicks)]);
}

export async function readClicks({ redis, keys }: Store, code: string): Promise<number> {
  return Number(await redis.command<string | null>('HGET', keys.part('counts', code), 'c'));
}
