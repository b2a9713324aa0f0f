// The activity stores no destination. It reads them from the links' histories, so a withdrawn or deleted one is gone here too.
import { success } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import type { Activity } from '$lib/domain/workspaces/workspace';
import { workspaces } from '../../operations/workspaces';
import { readLinks } from '../../storage/links/read-links';
import { readActivity } from '../../storage/workspaces/activity';
import { historyOf } from '../links/views';
import { operation } from '../operation';
import type { Caller, Services } from '../services';

type Change = Record<'from' | 'to', string | null>;

/** The destinations of these edits of one code, which run newest first. */
async function changesOf(
  services: Services,
  caller: Caller,
  id: string,
  ref: string,
  entries: Activity[],
): Promise<[Activity, Change][]> {
  const [link] = await readLinks(services.store, [ref]);
  if (link?.workspace !== id) return [];
  const history = await historyOf(services, caller, link, 'viewer');
  const urls = [link.url, ...history.map(({ url }) => url)];
  // Two edits can have the same time, so each search goes on from the last find.
  let next = 0;
  return entries.flatMap((entry): [Activity, Change][] => {
    if (entry.edit?.linkId !== link.id) return [];
    const time = isoTime(entry.edit.at);
    const at = history.findIndex(({ replacedAt }, index) => index >= next && replacedAt === time);
    if (at < 0) return [];
    next = at + 1;
    return [[entry, { from: urls[at + 1] ?? null, to: urls[at] ?? null }]];
  });
}

/** Newest first. */
export const listActivity = operation(workspaces.routes.listActivity, async (services, caller, { id }) => {
  const entries = await readActivity(services.store, id);
  const edits = new Map<string, Activity[]>();
  for (const entry of entries) {
    if (!entry.edit || entry.code === null) continue;
    const ref = refOf({ ownDomain: entry.domain, code: entry.code });
    edits.set(ref, [...(edits.get(ref) ?? []), entry]);
  }
  // One link at a time, since a history can be large.
  const changes = new Map<Activity, Change>();
  for (const [ref, ofLink] of edits)
    for (const [entry, change] of await changesOf(services, caller, id, ref, ofLink))
      changes.set(entry, change);
  return success(
    entries.map((entry) => {
      const { edit, at, ...rest } = entry;
      const change: Partial<Change> = edit ? (changes.get(entry) ?? { from: null, to: null }) : {};
      return { at: isoTime(at), ...rest, ...change };
    }),
  );
});
