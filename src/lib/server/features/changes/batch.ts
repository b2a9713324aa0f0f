// Changes to many links at once. Each link is changed whole or not at all, and one that fails stops no other.
import { isDeepStrictEqual } from 'node:util';
import { MAIN } from '$lib/domain/domains/domain';
import type { Link } from '$lib/domain/links/link';
import { retagged } from '$lib/domain/links/tags';
import { parseRef } from '$lib/domain/urls/ref';
import type { BatchOutcome, TagCount } from '$lib/domain/links/responses';
import { failure, success, type Result } from '$lib/domain/result';
import { foldCode } from '$lib/domain/urls/code';
import { managing } from '../../operations/managing';
import { countTags } from '../../storage/links/lists/tags';
import { allLinks, countInScope } from '../../storage/links/lists/walk-links';
import { ownedLink } from '../access/link-roles';
import { may } from '../access/permissions';
import { operation } from '../operation';
import { onDomain } from '../origins';
import { orUnavailable } from '../outage';
import type { Caller, Services, Uses } from '../services';
import { noteActivity } from '../workspaces/activity';
import { changeWorkspace } from '../workspaces/workspaces';
import { changeAndNote, changeLink } from '../links/manage';
import { dropLink } from './delete-link';
import { inSteps, selectLinks } from './jobs';

export const changeLinks = operation(managing.routes.changeLinks, async (services, caller, { input }) => {
  const { action, filter } = input;
  const tags = input.tags ?? [];
  const selected = filter && (await selectLinks(services, caller, { filter }));
  if (selected?.ok === false) return selected;
  const links =
    input.links ??
    selected?.value.refs.map(parseRef).map(({ code, ownDomain }) => ({ code, domain: ownDomain ?? MAIN })) ??
    [];
  if (action === 'delete') await services.clicks.flush();

  function editOf({ tags: own }: Link): Partial<Link> {
    if (action === 'tag') return retagged(own, [], tags);
    return action === 'untag' ? retagged(own, tags, []) : { enabled: action === 'enable' };
  }
  async function act(there: Caller, code: string): Promise<Result<object>> {
    if (action === 'delete') return dropLink(services, there, code, {}, input.permanent);
    const stored = await ownedLink(services, there, code);
    if (!stored.ok) return stored;
    const { link } = stored.value;
    // A link that is so already gets no edit, and so no line of activity and no webhook.
    return isDeepStrictEqual({ ...link, ...editOf(link) }, link)
      ? stored
      : changeAndNote(services, there, code, editOf);
  }

  const outcomes: BatchOutcome[] = [];
  const outcomeOf = ({ code, domain = null }: (typeof links)[number], done: Result<object>): BatchOutcome =>
    done.ok
      ? { ...(action === 'delete' && done.value), code, domain, success: true }
      : { code, domain, success: false, error: done.message, reason: done.reason };
  const ending = await orUnavailable(
    inSteps(services, caller, links, async (link, index) => {
      outcomes[index] = outcomeOf(
        link,
        await orUnavailable(act(onDomain(services, caller, link.domain), link.code)),
      );
      return null;
    }).then((stop) => stop ?? success({})),
  );
  return success(links.map((link, index) => outcomes[index] ?? outcomeOf(link, ending)));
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
  for await (const page of tag ? allLinks(services.store, { workspace: caller.workspace, tag }) : []) {
    const stop = await inSteps(services, caller, page, async ({ ownDomain, code }) => {
      const changed = await changeLink(services, { ...caller, ownDomain }, code, (before) =>
        retagged(before.tags, [tag], names),
      );
      if (changed.ok) links++;
      return !changed.ok && changed.retryAfterSeconds ? changed : null;
    });
    if (stop) return stop;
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
  return replaceTag(services, caller, tag.trim(), [name]);
});

export const removeTag = operation(managing.routes.removeTag, async (services, caller, { tag }) =>
  replaceTag(services, caller, tag.trim(), []),
);
