import { foldCode } from '$lib/domain/urls/code';
import { lookAlikesOf } from '$lib/domain/urls/look-alikes';
import { addToIndex } from '../links/lists/link-index';
import { retiredCodes } from '../links/lists/retired';
import { allLinks } from '../links/lists/walk-links';
import { script } from '../redis/redis';
import type { Store } from '../store';
import addSpellingSource from './add-spelling.lua?raw';

const ADD_SPELLING = script(addSpellingSource);

/** Adds the keys that format 1 lacks, and changes none that it has. So it can be run again, and twice at once. */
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
  for await (const links of allLinks(store)) {
    await addSpellings(links.map(({ code }) => code));
    await addToIndex(
      store,
      ...links.filter(({ code, tags }) => tags.length > 0 || lookAlikesOf(code).length > 0),
    );
  }
  for await (const codes of retiredCodes(store)) await addSpellings(codes);
}
