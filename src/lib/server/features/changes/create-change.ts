// Turns a request to change many links into each link's edit.
import { replaceStart, type Replacement } from '$lib/domain/changes/replace';
import type { ChangeRequest } from '$lib/domain/changes/schema';
import { BLANK_LINK, type Link } from '$lib/domain/links/link';
import { retagged } from '$lib/domain/links/tags';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { allDestinations } from '$lib/domain/rules/types';
import { parseDestination } from '$lib/domain/urls/destinations/destination';
import { parseTypedUrl } from '$lib/domain/urls/destinations/typed-url';
import { changes } from '../../operations/changes';
import { readLinks } from '../../storage/links/read-links';
import { applyRequest } from '../links/apply-request';
import { operation } from '../operation';
import { destinationPolicy } from '../origins';
import type { Caller, Services } from '../services';
import { inSteps, refusedLink, selectLinks, type OnProgress } from './jobs';
import { newPlan, planEdit } from './plan';
import { runPlan } from './run-change';

const DESCRIBED_LENGTH = 200;

function parseReplacement(services: Services, caller: Caller, typed: Replacement): Result<Replacement> {
  const policy = destinationPolicy(services, caller);
  const from = parseTypedUrl(typed.from, 'replace.from', policy.extraSchemes);
  if (!from.ok) return from;
  const to = parseDestination(typed.to, policy, 'replace.to');
  if (!to.ok) return to;
  if (to.value === from.value.href)
    return failure('invalid_input', 'The two addresses are the same.', 'replace.to');
  if (/[?#]/.test(to.value) && !/[?#]/.test(from.value.href)) {
    const message =
      'The rest of each destination follows this, so it can have a query or a fragment only if the old start has one.';
    return failure('invalid_input', message, 'replace.to');
  }
  return success({ from: from.value.href, to: to.value });
}

function replaced({ url, rules, expiredUrl }: Link, move: (url: string) => string): object {
  const hasMovedRule = allDestinations({ url: '', rules }).some((each) => move(each) !== each);
  const moveUrls = (name: string, value: unknown): unknown =>
    name === 'url' && typeof value === 'string' ? move(value) : value;
  return {
    ...(move(url) !== url && { url: move(url) }),
    ...(expiredUrl !== null && move(expiredUrl) !== expiredUrl && { expired_url: move(expiredUrl) }),
    ...(hasMovedRule && { rules: JSON.parse(JSON.stringify(rules), moveUrls) }),
  };
}

/** Names no value but the replacement and the tags, since one may be a password or a private address. */
function describe(
  { set = {}, add_tags, remove_tags, use_moved }: ChangeRequest,
  replacement: Replacement | null,
): string {
  const cut = (text: string): string =>
    text.length > DESCRIBED_LENGTH ? `${text.slice(0, DESCRIBED_LENGTH).toWellFormed()}…` : text;
  const { enabled, ...others } = set;
  return [
    replacement && `replaced ${cut(replacement.from)} with ${cut(replacement.to)}`,
    use_moved && 'used the new addresses',
    enabled !== undefined && (enabled === false ? 'disabled' : 'enabled'),
    Object.keys(others).length > 0 && `set ${Object.keys(others).join(', ')}`,
    add_tags?.length && `added the tags ${cut(add_tags.join(', '))}`,
    remove_tags?.length && `removed the tags ${cut(remove_tags.join(', '))}`,
  ]
    .filter(Boolean)
    .join('; ');
}

export const createChange = operation(
  changes.routes.createChange,
  async (services, caller, { input }, onProgress?: OnProgress) => {
    const { replace, set = {}, add_tags, remove_tags, dry_run: dryRun } = input;
    const replacement = replace ? parseReplacement(services, caller, replace) : success(null);
    if (!replacement.ok) return replacement;
    // What is wrong for every link is refused here, and a password is hashed once for all.
    const { password, ...plain } = set;
    const probe = { ...BLANK_LINK, workspace: caller.workspace, code: 'any', url: 'https://example.com/' };
    const tried = await applyRequest(
      services,
      caller,
      probe,
      { ...set, domain: undefined },
      services.clock(),
    );
    if (!tried.ok) return { ...tried, field: tried.field && `set.${tried.field}` };
    const fixed = password === undefined ? {} : { passwordHash: tried.value.link.passwordHash };

    const selected = await selectLinks(services, caller, input);
    if (!selected.ok) return selected;
    const plan = newPlan(selected.value.refused);
    async function add(ref: string): Promise<Failure | null> {
      const [link] = await readLinks(services.store, [ref]);
      if (!link) return (plan.refused.push(refusedLink(ref, NO_SUCH_LINK)), null);
      function move(url: string): string {
        const present = (input.use_moved && url === link?.health?.url && link.health.movedTo) || url;
        return replacement.ok && replacement.value ? replaceStart(present, replacement.value) : present;
      }
      const asked = {
        ...replaced(link, move),
        ...plain,
        ...((add_tags ?? remove_tags) &&
          retagged(set.tags === undefined ? link.tags : (set.tags ?? []), remove_tags ?? [], add_tags ?? [])),
      };
      return planEdit(services, caller, plan, link, asked, fixed);
    }
    const whileChoosing = (): void => onProgress?.({ done: 0, total: 0 });
    return (
      (await inSteps(services, caller, selected.value.refs, add, { onProgress: whileChoosing })) ??
      runPlan(services, caller, plan, { description: describe(input, replacement.value), dryRun, onProgress })
    );
  },
);
