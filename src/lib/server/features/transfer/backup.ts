import type { Link } from '$lib/domain/links/link';
import { isDefault } from '$lib/domain/links/option-columns';
import { isoTime } from '$lib/domain/time';
import { BACKUP_FORMAT, BACKUP_VERSION, type LinkLine } from '$lib/domain/transfer/backup';
import { refOf } from '$lib/domain/urls/ref';
import { domainSum, SERVER_SUM, workspaceSum } from '$lib/domain/urls/sums';
import { allBlocks } from '../../storage/abuse/blocks';
import { allReports } from '../../storage/abuse/reports';
import { inTrash, readTrashPage, withLinks } from '../../storage/changes/trash';
import { allDomains } from '../../storage/domains/domains';
import { allEnded } from '../../storage/links/lists/ended';
import { readReservations, retiredCodes } from '../../storage/links/lists/retired';
import { allLinks } from '../../storage/links/lists/walk-links';
import { haveSpellings } from '../../storage/links/look-up';
import { haveTombstones, readHistory } from '../../storage/links/read-links';
import { batchesOf } from '../../storage/statistics/batches';
import { openAggregate, type Aggregate } from '../../storage/statistics/aggregate';
import { readWholeAggregates } from '../../storage/statistics/statistics';
import { toWholeStored } from '../../storage/statistics/stored-aggregate';
import type { Store } from '../../storage/store';
import { readMissing } from '../../storage/transfer/missing';
import { allWebhooks } from '../../storage/webhooks/webhooks';
import { readActivity } from '../../storage/workspaces/activity';
import { allWorkspaces, readKeyUses, readWorkspaces } from '../../storage/workspaces/workspaces';
import { withLogo } from '../domains/logos';
import type { Uses } from '../services';
import { presentDestinations } from '../statistics/statistics';

/** Whoever has a password's hash can guess at it without a limit. The mark tells a restore that there was one. */
function withoutHash(line: object): object {
  const { passwordHash, ...rest } = line as Partial<Link>;
  return passwordHash ? { ...rest, passwordWithheld: true } : line;
}

/** Stands for a withdrawn destination, since a restore wants a URL in every entry. */
const WITHDRAWN = { url: 'https://withdrawn.invalid/', rules: [], forwardPath: false, expiredUrl: undefined };

/** Takes a link's withdrawn destinations out of its history and its statistics. */
function withoutWithdrawn(line: object): object {
  const { hasWithdrawn, url, rules = [], history, figures } = line as LinkLine;
  if (!hasWithdrawn) return line;
  const link = { url, rules };
  return {
    ...line,
    history: history?.map((entry) => (entry.withdrawn ? { ...entry, ...WITHDRAWN } : entry)),
    figures: figures && {
      ...figures,
      lists: { ...figures.lists, destinations: presentDestinations(link, figures.lists.destinations) },
      dated: figures.dated?.map((row) =>
        row.list === 'destinations' ? { ...row, entries: presentDestinations(link, row.entries) } : row,
      ),
    },
  };
}

function withoutDefaults(link: Link): Partial<Link> {
  const { ownDomain, code, id, url, createdAt, ...options } = link;
  const set = Object.entries(options).filter(([name, value]) => !isDefault(name, value));
  return { ownDomain: ownDomain ?? undefined, code, id, url, createdAt, ...Object.fromEntries(set) };
}

async function linkLine(store: Store, link: Link, aggregate: Aggregate, anyCase?: boolean): Promise<object> {
  const { updatedAt } = link;
  const ref = refOf(link);
  const statistics = toWholeStored(aggregate);
  const hasAny = statistics.totals.clicks > 0 || statistics.totals.botClicks > 0;
  // An edit since the link was read belongs to the next backup, history entry and all.
  const history =
    updatedAt === null
      ? undefined
      : (await readHistory(store, ref))
          .filter(({ replacedAt }) => replacedAt <= updatedAt)
          .map((entry) => ({ ...entry, forwardPath: entry.forwardPath || undefined }));
  return {
    type: 'link',
    ...withoutDefaults(link),
    anyCase: anyCase || undefined,
    history,
    figures: hasAny ? statistics : undefined,
  };
}

type Pages = AsyncIterable<Link[]> | Link[][];

async function* linkLines(store: Store, pages: Pages, version: number): AsyncGenerator<object[]> {
  for await (const page of pages) {
    const anyCase = version > 1 ? await haveSpellings(store, page) : [];
    // An edited link's history may be large too.
    for (const [first, end] of await batchesOf(store, page, ({ updatedAt }) => updatedAt !== null)) {
      const links = page.slice(first, end);
      const aggregates = await readWholeAggregates(store, links.map(refOf));
      yield await Promise.all(
        links.map((link, index) =>
          linkLine(store, link, aggregates[index] ?? openAggregate(), anyCase[first + index]),
        ),
      );
    }
  }
}

async function* trashLines(store: Store): AsyncGenerator<object[]> {
  let entries = await readTrashPage(store, null);
  while (entries.length > 0) {
    for (const { entry, link } of await withLinks(store, entries)) {
      const kept = inTrash(store, entry.id);
      const [aggregate = openAggregate()] = await readWholeAggregates(kept, [entry.ref]);
      yield [{ type: 'trash', entry, link: await linkLine(kept, link, aggregate) }];
    }
    entries = await readTrashPage(store, null, entries.at(-1)?.id);
  }
}

async function retiredLines(store: Store, refs: string[]): Promise<object[]> {
  const [tombstones, reservations] = await Promise.all([
    haveTombstones(store, refs),
    readReservations(store, refs),
  ]);
  return refs.flatMap((code, index) => [
    ...(tombstones[index] ? [{ type: 'retired', code }] : []),
    ...(reservations[index] ? [{ type: 'kept', code, workspace: reservations[index] }] : []),
  ]);
}

/** A sum also holds the clicks of links that are gone, so it cannot be made anew from the links. */
async function sumLine(store: Store, of: string): Promise<object[]> {
  const figures = toWholeStored((await readWholeAggregates(store, [of]))[0] ?? openAggregate());
  return figures.days.length > 0 ? [{ type: 'sums', of, figures }] : [];
}

async function missingLines(store: Store, workspace: string | null): Promise<object[]> {
  return (await readMissing(store, workspace)).links.map((link) => ({ type: 'missing', workspace, link }));
}

async function* wholeServer(store: Store, version: number): AsyncGenerator<object[]> {
  const domains = await allDomains(store);
  for (const domain of domains) yield [{ type: 'domain', ...(await withLogo(store, domain)) }];
  const sums = new Set([SERVER_SUM, domainSum(null), ...domains.map(({ host }) => domainSum(host))]);
  if (version > 1) for (const sum of sums) yield await sumLine(store, sum);
  for await (const page of allWorkspaces(store)) {
    for (const workspace of page) {
      const [keyUses, activity] = await Promise.all([
        readKeyUses(store, workspace.id),
        readActivity(store, workspace.id),
      ]);
      yield [
        { type: 'workspace', workspace, keyUses, activity },
        ...(await sumLine(store, workspaceSum(workspace.id))),
        ...(await missingLines(store, workspace.id)),
      ];
    }
  }
  yield await missingLines(store, null);
  yield (await allBlocks(store)).map((block) => ({ type: 'block', block }));
  yield* linkLines(store, allLinks(store, { workspace: null }), version);
  yield* trashLines(store);
  // After the links, since reading those retires the codes of the ones that have expired.
  for await (const refs of retiredCodes(store)) yield await retiredLines(store, refs);
  if (version > 1)
    for await (const ends of allEnded(store))
      yield ends.map(({ ref, at }) => ({ type: 'ended', code: ref, at }));
  for await (const report of allReports(store)) yield [{ type: 'report', report }];
  yield (await allWebhooks(store)).map((webhook) => ({ type: 'webhook', webhook }));
}

/** A viewer may take it, so it has no keys, members or webhooks. Whoever restores it issues a new key. */
async function bareWorkspaces(store: Store, ids: string[]): Promise<object[]> {
  return (await readWorkspaces(store, ids)).map(({ workspace }) => ({
    type: 'workspace',
    workspace: { ...workspace, keys: [], members: [] },
    keyUses: {},
    activity: [],
  }));
}

/** Each link comes after its workspace. */
async function* someLinks(store: Store, id: string | null, pages: Pages): AsyncGenerator<object[]> {
  const seen = new Set([id]);
  if (id) yield await bareWorkspaces(store, [id]);
  for await (const page of pages) {
    const ids = new Set(
      page.flatMap(({ workspace }) => (workspace && !seen.has(workspace) ? workspace : [])),
    );
    for (const each of ids) seen.add(each);
    if (ids.size > 0) yield await bareWorkspaces(store, [...ids]);
    if (page.length > 0) yield* linkLines(store, [page], BACKUP_VERSION);
  }
}

/** The whole backup as JSON Lines, a few lines at a time. Only a backup that ran to its end has the last line. Version 1 is for data that still has format 1. */
export async function* backupText(
  services: Uses<'clock' | 'store'>,
  {
    version = BACKUP_VERSION,
    workspace = null,
    withHashes = true,
    withWithdrawn = true,
    only,
  }: {
    version?: number;
    workspace?: string | null;
    withHashes?: boolean;
    withWithdrawn?: boolean;
    only?: Pages;
  } = {},
): AsyncGenerator<string> {
  const line = (value: object): string => `${JSON.stringify(value)}\n`;
  yield line({ format: BACKUP_FORMAT, version, createdAt: isoTime(services.clock()) });
  let lines = 0;
  for await (const values of workspace || only
    ? someLinks(services.store, workspace, only ?? allLinks(services.store, { workspace }))
    : wholeServer(services.store, version)) {
    lines += values.length;
    const shown = withWithdrawn ? values : values.map(withoutWithdrawn);
    yield (withHashes ? shown : shown.map(withoutHash)).map(line).join('');
  }
  yield line({ type: 'end', lines });
}
