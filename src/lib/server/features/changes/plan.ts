// Works out what a change would do to each link, and writes nothing.
import { hash } from 'node:crypto';
import type { ChangeResult } from '$lib/domain/changes/schema';
import type { RefusedLink } from '$lib/domain/changes/selection';
import { LIMITS } from '$lib/domain/limits';
import { recordEdit } from '$lib/domain/links/history';
import type { Link } from '$lib/domain/links/link';
import { optionsWith, VIEWED_OPTIONS, viewedValue } from '$lib/domain/links/option-columns';
import { editRequest } from '$lib/domain/links/requests';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { validate } from '$lib/domain/validate';
import type { Edit } from '../../storage/changes/changes';
import { countHistory } from '../../storage/links/read-links';
import { bytesOf } from '../access/budget';
import { applyRequest } from '../links/apply-request';
import { editRefusal } from '../links/manage';
import { HISTORY_FULL } from '../links/update-link';
import { domainOf } from '../links/views';
import type { Caller, Services } from '../services';
import { refusedLink } from './jobs';

const SAMPLE_LINKS = 10;
const SETTABLE: (keyof Link)[] = ['url', ...optionsWith('api').map(({ name }) => name)];

const TOO_LARGE = failure(
  'too_large',
  `What it takes to undo this would be more than ${LIMITS.changeBytes / 2 ** 20} MB. Change fewer links at a time.`,
);

export interface Plan {
  edits: Edit[];
  bytes: number;
  unchanged: number;
  refused: RefusedLink[];
  sample: ChangeResult['sample'];
}

export function newPlan(refused: RefusedLink[] = []): Plan {
  return { edits: [], bytes: 0, unchanged: 0, refused, sample: [] };
}

export function fingerprintOf(link: Link): string {
  return hash('sha256', JSON.stringify(SETTABLE.map((name) => link[name])), 'base64url').slice(0, 16);
}

function viewOf(link: Link, names: (keyof Link)[]): Record<string, unknown> {
  const options = VIEWED_OPTIONS.filter(({ name }) => names.includes(name));
  return {
    ...(names.includes('url') && { originalUrl: link.url }),
    ...Object.fromEntries(options.map((option) => [option.viewName, viewedValue(option, link)])),
  };
}

async function edited(
  services: Services,
  caller: Caller,
  before: Link,
  asked: unknown,
  fixed?: Partial<Link>,
): Promise<Result<Link>> {
  const [request, now] = [validate(editRequest, asked), services.clock()];
  if (!request.ok) return request;
  const there = { ...caller, ownDomain: before.ownDomain };
  const applied = await applyRequest(services, there, before, request.value, now);
  if (!applied.ok) return applied;
  const after = { ...applied.value.link, ...fixed };
  const growsHistory = before.updatedAt !== null && recordEdit(before, after, now).entry !== null;
  if (growsHistory && (await countHistory(services.store, refOf(before))) >= LIMITS.historyEntries)
    return HISTORY_FULL;
  return (await editRefusal(services, there, before, after)) ?? success(after);
}

/**
 * Adds one link's edit to a plan: `asked` is what PATCH takes, and `fixed` holds fields that are worked out already.
 * It gives a failure only if the whole change cannot be made.
 */
export async function planEdit(
  services: Services,
  caller: Caller,
  plan: Plan,
  link: Link,
  asked: unknown,
  fixed?: Partial<Link>,
): Promise<Failure | null> {
  const after = await edited(services, caller, link, asked, fixed);
  if (!after.ok) return (plan.refused.push(refusedLink(refOf(link), after)), null);
  const names = SETTABLE.filter((name) => JSON.stringify(link[name]) !== JSON.stringify(after.value[name]));
  if (names.length === 0) return (plan.unchanged++, null);

  const fieldsOf = (each: Link): Partial<Link> => Object.fromEntries(names.map((name) => [name, each[name]]));
  const edit: Edit = {
    ref: refOf(link),
    linkId: link.id,
    before: fieldsOf(link),
    after: fieldsOf(after.value),
    fingerprint: fingerprintOf(after.value),
  };
  plan.edits.push(edit);
  if (plan.sample.length < SAMPLE_LINKS)
    plan.sample.push({
      code: link.code,
      domain: domainOf(link),
      before: viewOf(link, names),
      after: viewOf(after.value, names),
    });
  return (plan.bytes += bytesOf(edit)) > LIMITS.changeBytes ? TOO_LARGE : null;
}
