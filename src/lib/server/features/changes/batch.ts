// Changes to many links at once. Each link is changed whole or not at all, and one that fails stops no other.
import type { BatchOutcome, TagCount } from '$lib/domain/links/responses';
import { failure, success, type Result } from '$lib/domain/result';
import { foldCode } from '$lib/domain/urls/code';
import { managing } from '../../operations/managing';
import { countTags } from '../../storage/links/lists/tags';
import { allLinks, countInScope } from '../../storage/links/lists/walk-links';
import { may } from '../access/permissions';
import { operation } from '../operation';
import { onDomain } from '../origins';
import { orUnavailable } from '../outage';
import type { Caller, Services, Uses } from '../services';
import { noteActivity } from '../workspaces/activity';
import { changeWorkspace } from '../workspaces/workspaces';
import { changeAndNote, changeLink } from '../links/manage';
import { dropLink } from './delete-link';

/** Few enough that a redirect does not wait behind them. */
const AT_ONCE = 25;

async function inBatches<T, R>(items: T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (let first = 0; first < items.length; first += AT_ONCE)
    results.push(...(await Promise.all(items.slice(first, first + AT_ONCE).map(work))));
  return results;
}

/** Tags are one whatever their case. */
function retagged(tags: readonly string[], removed: string[], added: string[]): { tags: string[] } {
  const has = (list: readonly string[], tag: string): boolean =>
    list.some((each) => foldCode(each.trim()) === foldCode(tag.trim()));
  const kept = tags.filter((tag) => !has(removed, tag));
  return { tags: [...kept, ...added.filter((tag) => !has(kept, tag))] };
}

export const changeLinks = operation(managing.routes.changeLinks, async (services, caller, { input }) => {
  const { links, action } = input;
  const tags = input.tags ?? [];
  if (action === 'delete') await services.clicks.flush();

  async function act(there: Caller, code: string): Promise<Result<unknown>> {
    if (action === 'delete') return dropLink(services, there, code);
    return changeAndNote(services, there, code, (before) =>
      action === 'tag'
        ? retagged(before.tags, [], tags)
        : action === 'untag'
          ? retagged(before.tags, tags, [])
          : { enabled: action === 'enable' },
    );
  }

  const outcomes = await inBatches(links, async ({ code, domain = null }): Promise<BatchOutcome> => {
    const done = await orUnavailable(act(onDomain(services, caller, domain), code));
    return done.ok
      ? { code, domain, success: true }
      : { code, domain, success: false, error: done.message, reason: done.reason };
  });
  return success(outcomes);
});

export const listTags = operation(managing.routes.listTags, async ({ store }, caller) =>
  success(await countTags(store, caller.workspace)),
);

/** For a list's filter, whose page has counted the call. */
export async function tagsInSight({ store }: Uses<'store'>, caller: Caller): Promise<TagCount[]> {
  return may(caller, 'read', caller.workspace) ? countTags(store, caller.workspace) : [];
}

/** If this breaks off, the same call finishes it. */
async function replaceTag(
  services: Services,
  caller: Caller,
  tag: string,
  names: string[],
): Promise<Result<TagCount>> {
  let links = 0;
  for await (const page of tag.trim() ? allLinks(services.store, { workspace: caller.workspace, tag }) : []) {
    const changes = await inBatches(page, ({ ownDomain, code }) =>
      changeLink(services, { ...caller, ownDomain }, code, (before) => retagged(before.tags, [tag], names)),
    );
    links += changes.filter(({ ok }) => ok).length;
    const later = changes.find((change) => !change.ok && change.retryAfterSeconds);
    if (later?.ok === false) return later;
  }
  if (links === 0) return failure('not_found', 'No link has this tag.', 'tag');
  await noteActivity(services, caller, caller.workspace, names.length > 0 ? 'tag.renamed' : 'tag.removed', {
    detail: [tag, ...names].join(' → '),
  });
  return success({ tag: names[0] ?? tag, links });
}

/** A shared report follows its tag to a new name, but not into another tag, whose links nobody chose to share. */
async function renameInKeys(services: Services, workspace: string, tag: string, name: string): Promise<void> {
  const count = (each: string): Promise<number> => countInScope(services.store, { workspace, tag: each });
  if (!tag || (await count(tag)) === 0 || (await count(name)) > 0) return;
  await changeWorkspace(services, workspace, (before) =>
    success({
      ...before,
      keys: before.keys.map((key) =>
        key.tag && foldCode(key.tag) === foldCode(tag) ? { ...key, tag: name } : key,
      ),
    }),
  );
}

export const renameTag = operation(managing.routes.renameTag, async (services, caller, { tag, input }) => {
  const name = input.name.trim();
  if (caller.workspace !== null) await renameInKeys(services, caller.workspace, tag.trim(), name);
  return replaceTag(services, caller, tag, [name]);
});

export const removeTag = operation(managing.routes.removeTag, async (services, caller, { tag }) =>
  replaceTag(services, caller, tag, []),
);
