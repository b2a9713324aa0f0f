import type { Link } from '$lib/domain/links/link';
import { foldCode } from '$lib/domain/urls/code';
import { lookAlikesOf } from '../../platform/look-alikes';
import { domainSum, SERVER_SUM } from '$lib/domain/urls/sums';
import { systemClock } from '../../platform/clock';
import { addToIndex } from '../links/lists/link-index';
import { retiredCodes } from '../links/lists/retired';
import { allLinks } from '../links/lists/walk-links';
import { pairs, script } from '../redis/redis';
import { format1Days } from '../statistics/format-1';
import { addPasts } from '../statistics/sums';
import { removeSum, type Store } from '../store';
import addSpellingSource from './add-spelling.lua?raw';

const ADD_SPELLING = script(addSpellingSource);

async function oldDays(store: Store, links: Link[], sums: string[]): Promise<Parameters<typeof addPasts>[1]> {
  const hashes = await Promise.all(
    links.map(({ code }) => store.redis.command<string[]>('HGETALL', store.keys.part('statistics', code))),
  );
  return links.map((link, index) => ({ link, statistics: format1Days(new Map(pairs(hashes[index]))), sums }));
}

/** Adds the keys that format 1 lacks, and changes none that it has. So it can be run again, by one process at a time. */
export async function addFormat2Keys(store: Store, isChosen: (code: string) => boolean): Promise<void> {
  const { redis, keys } = store;
  const addSpellings = (codes: string[]): Promise<unknown> =>
    Promise.all(
      codes
        .filter((code) => foldCode(code) !== code && isChosen(code))
        .map((code) =>
          redis.run(ADD_SPELLING, [keys.link(code), keys.tombstone(code), keys.spelling(code)], [code]),
        ),
    );
  // Nothing is served yet, so all that these can hold is the work of a run that broke off.
  const sums = [SERVER_SUM, domainSum(null)];
  for (const sum of sums) await removeSum(store, sum);
  for await (const links of allLinks(store)) {
    await addSpellings(links.map(({ code }) => code));
    await addToIndex(
      store,
      ...links.filter(({ code, tags }) => tags.length > 0 || lookAlikesOf(code).length > 0),
    );
    await addPasts(store, await oldDays(store, links, sums), systemClock());
  }
  for await (const codes of retiredCodes(store)) await addSpellings(codes);
}
