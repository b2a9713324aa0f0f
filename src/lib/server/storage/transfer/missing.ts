// The codes that imports skipped. Each is forgotten once it leads somewhere.
import type { MissingLink, MissingLinks } from '$lib/domain/transfer/missing';
import { isCode } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { readHolders } from '../links/look-up';
import { scanHash, script } from '../redis/redis';
import type { Store } from '../store';
import addMissingSource from './add-missing.lua?raw';

const ADD_MISSING = script(addMissingSource);

/** No ref is empty. This field counts the codes that found no room. */
const UNLISTED = '';
const AT_ONCE = 500;

const fieldOf = ({ code, domain }: MissingLink): string => refOf({ ownDomain: domain, code });

/** Gives how many found no room. */
export async function addMissing(
  { redis, keys }: Store,
  workspace: string | null,
  links: MissingLink[],
  max: number,
): Promise<number> {
  let lost = 0;
  for (let first = 0; first < links.length; first += AT_ONCE) {
    const entries = links
      .slice(first, first + AT_ONCE)
      .flatMap((link) => [fieldOf(link), JSON.stringify(link)]);
    lost += await redis.run<number>(ADD_MISSING, [keys.missing(workspace)], [String(max), ...entries]);
  }
  return lost;
}

export async function noteUnlisted(
  { redis, keys }: Store,
  workspace: string | null,
  count: number,
): Promise<void> {
  if (count > 0) await redis.command('HSET', keys.missing(workspace), UNLISTED, String(count));
}

async function existsNow(store: Store, { code, domain }: MissingLink): Promise<boolean> {
  const [holder] = isCode(code) ? await readHolders(store, domain, [code]) : [];
  return Boolean(holder) && holder !== 'retired';
}

export async function readMissing(store: Store, workspace: string | null): Promise<MissingLinks> {
  const key = store.keys.missing(workspace);
  const links = new Map<string, MissingLink>();
  let unlisted = 0;
  for await (const page of scanHash(store.redis, key)) {
    await Promise.all(
      page.map(async ([field, json]) => {
        if (field === UNLISTED) return void (unlisted = Number(json));
        const link = JSON.parse(json) as MissingLink;
        if (await existsNow(store, link)) await store.redis.command('HDEL', key, field);
        else links.set(field, link);
      }),
    );
  }
  const sorted = [...links].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, link]) => link);
  return { links: sorted, total: sorted.length + unlisted };
}

/** What a workspace dismisses leaves the admin's list too. */
export async function removeMissing({ redis, keys }: Store, workspace: string | null): Promise<void> {
  for await (const page of workspace === null ? [] : scanHash(redis, keys.missing(workspace))) {
    const fields = page.map(([field]) => field).filter((field) => field !== UNLISTED);
    if (fields.length > 0) await redis.command('HDEL', keys.missing(null), ...fields);
  }
  await redis.command('DEL', keys.missing(workspace));
}
