import type { ReportedLink } from '$lib/domain/abuse/schema';
import { phrase } from '$lib/domain/languages/wording';
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import { abuse } from '../../operations/abuse';
import { newLinkId } from '../../platform/secrets/tokens';
import { putReport, readReportQueue, readReports, removeReports } from '../../storage/abuse/reports';
import { readClicks, readLinks } from '../../storage/links/read-links';
import { ownedLink } from '../access/link-roles';
import { can } from '../access/permissions';
import { currentState, findLink, INACTIVE, lateDestination } from '../links/find-link';
import { toOwnerView } from '../links/views';
import { operation } from '../operation';
import type { Caller, Services, Uses } from '../services';

const QUEUE_FULL = failure(
  'reports_full',
  phrase('Too many reports are waiting, so this one was not kept. Try again later, or contact the operator.'),
);

/** The link that a visitor may report. One that its owner can switch on again is among them. */
export async function reportableLink(
  services: Uses<'clock' | 'store' | 'blocks'>,
  caller: Caller,
  requested: string,
): Promise<Result<Link>> {
  const link = await findLink(services, caller, requested);
  if (link === null) return NO_SUCH_LINK;
  const state = currentState(services, link, services.clock());
  if (state === 'active' || state === 'disabled') return success(link);
  return lateDestination(services, link, state) === null ? INACTIVE[state] : success(link);
}

/** The queue's links, each with a place that sorts as text. Those that are gone lose their reports. */
async function prunedQueue({ store }: Uses<'store'>): Promise<{ link: Link; place: string }[]> {
  const queue = await readReportQueue(store);
  const links = await readLinks(
    store,
    queue.map(({ code }) => code),
  );
  const gone = queue.filter(({ linkId }, index) => links[index]?.id !== linkId);
  await Promise.all(gone.map((subject) => removeReports(store, subject)));
  return queue.flatMap(({ linkId, firstReportedAt }, index) => {
    const link = links[index];
    return link?.id === linkId
      ? { link, place: `${String(firstReportedAt).padStart(15, '0')}:${linkId}` }
      : [];
  });
}

/** A report past a link's share is not kept, and needs no refusal: the link is before the admin already. */
export const reportLink = operation(
  abuse.routes.reportLink,
  async (services, caller, { code: requested, input }) => {
    const { store, clock } = services;
    const link = await reportableLink(services, caller, requested);
    if (!link.ok) return link;
    const { code, id: linkId } = link.value;
    const { reason, note } = input;
    const report = {
      id: newLinkId(),
      code: refOf(link.value),
      linkId,
      reason,
      note: note?.trim() || null,
      createdAt: clock(),
    };
    let outcome = await putReport(store, report);
    if (outcome === 'queue_full') {
      await prunedQueue(services);
      outcome = await putReport(store, report);
    }
    if (outcome === 'stored')
      await services.webhooks.announce({ type: 'link.reported', link: link.value, reason });
    return outcome === 'queue_full' ? QUEUE_FULL : success({ code });
  },
);

async function withReports(services: Services, caller: Caller, link: Link): Promise<ReportedLink> {
  const [clicks, reports] = await Promise.all([
    readClicks(services.store, refOf(link)),
    readReports(services.store, { code: refOf(link), linkId: link.id }),
  ]);
  return {
    linkId: link.id,
    link: toOwnerView(services, caller, link, clicks),
    reports: reports.map(({ reason, note, createdAt }) => ({ reason, note, createdAt: isoTime(createdAt) })),
  };
}

export const listReports = operation(abuse.routes.listReports, async (services, caller, { input }) => {
  const queue = await prunedQueue(services);
  const rest = queue.filter(({ place }) => place > (input.cursor ?? ''));
  const page = rest.slice(0, LIMITS.reportedLinksPerPage);
  return success({
    links: await Promise.all(page.map(({ link }) => withReports(services, caller, link))),
    total: queue.length,
    nextCursor: rest.length > page.length ? (page.at(-1)?.place ?? null) : null,
  });
});

/** For the admin's navigation. */
export async function countReported(services: Services, caller: Caller): Promise<number> {
  return can(caller, 'seeEverything') ? (await prunedQueue(services)).length : 0;
}

/** With `linkId`, it spares the reports of a link that has taken the code since the admin looked. */
export const dismissReports = operation(
  abuse.routes.dismissReports,
  async (services, caller, { code: requested }, linkId?: string) => {
    const stored = await ownedLink(services, caller, requested);
    if (!stored.ok) return stored;
    const { code, id } = stored.value.link;
    await removeReports(services.store, { code: refOf(stored.value.link), linkId: linkId ?? id });
    return success({ code });
  },
);
