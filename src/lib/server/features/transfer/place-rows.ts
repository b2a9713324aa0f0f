import type { Link } from '$lib/domain/links/link';
import type { SkippedRow } from '$lib/domain/transfer/import';
import { looksGenerated } from '$lib/domain/urls/alias';
import { isReserved } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { haveTombstones, readLinks } from '../../storage/links/read-links';
import { insertLinks } from '../../storage/transfer/insert-links';
import { can } from '../access/permissions';
import { importRefusals } from '../links/claim-alias';
import { derivedCode } from '../links/ownerless';
import type { Caller, Services, Uses } from '../services';
import { skippedAs, type CheckedRow } from './check-row';
import { createPlannedCodes, type PlannedCodes } from './planned-codes';
import type { Failure } from '$lib/domain/result';
import { requireLinkRoom } from '../links/link-room';

const MAX_ROUNDS = 32;

export interface Placed {
  /** Each with its link as it is stored. */
  imported: CheckedRow[];
  unchanged: CheckedRow[];
  skipped: SkippedRow[];
  /** Why the rest of the rows were not placed, if the caller ran out of room. */
  noRoom?: Failure;
}

interface Attempt {
  row: CheckedRow;
  link: Link;
  /** Counts the generated codes that were taken. */
  misses: number;
}

/** A row without a code derives one from its destination, so that it finds its link again the next time. */
function attempt({ config }: Uses<'config'>, row: CheckedRow, misses = 0): Attempt {
  if (row.link.code !== '') return { row, link: row.link, misses };
  const { workspace, url } = row.link;
  const code = derivedCode(
    `import ${workspace === null ? '' : `${workspace} `}${url}`,
    config.CODE_LENGTH,
    misses,
  );
  return { row, link: { ...row.link, code }, misses };
}

function whereTo({ url, forwardPath }: Link): string {
  return forwardPath ? `${url} and its path` : url;
}

function compare(caller: Caller, { row, link }: Attempt, stored: Link): 'same' | 'other' | 'foreign' {
  // A right guess must not give a hidden destination away.
  if (!can(caller, 'seeEverything') && stored.workspace !== link.workspace) return 'foreign';
  // A generated code must not settle on a link that its owner could repoint.
  const mayShare = row.link.code !== '' || (stored.tokenHash === null && stored.workspace === link.workspace);
  return whereTo(stored) === whereTo(link) && mayShare ? 'same' : 'other';
}

function taken({ row, link }: Attempt, why = 'already leads somewhere else, and stays as it is'): SkippedRow {
  return skippedAs(row.line, row.link, { reason: 'alias_taken', message: `“${link.code}” ${why}.` });
}

/**
 * Gives each row of a batch its code, or the reason why not. A dry run passes the codes that its earlier
 * batches would have taken, and nothing is written.
 */
export async function placeRows(
  services: Services,
  caller: Caller,
  rows: CheckedRow[],
  dryRunCodes: PlannedCodes | null,
  onStored: (count: number) => void,
): Promise<Placed> {
  const { store } = services;
  const placed: Placed = { imported: [], unchanged: [], skipped: [] };
  let open = rows.map((row) => attempt(services, row));

  for (let round = 0; round < MAX_ROUNDS && open.length > 0; round++) {
    const refs = open.map(({ link }) => refOf(link));
    const [stored, retired] = await Promise.all([readLinks(store, refs), haveTombstones(store, refs)]);
    const unheld = open.filter((_, index) => !stored[index] && !retired[index]).map(({ link }) => link);
    const refusals = await importRefusals(services, caller, unheld);
    const refusalOf = new Map(unheld.map((link, index) => [link, refusals[index]]));
    const planned = dryRunCodes ?? createPlannedCodes();
    const free: Attempt[] = [];
    const again: Attempt[] = [];
    for (const [index, each] of open.entries()) {
      const { row, link, misses } = each;
      const known = stored[index];
      if (!known && retired[index]) {
        placed.skipped.push(taken(each, 'belonged to a locked or banned link, and is never given out again'));
        continue;
      }
      const refusal = refusalOf.get(link);
      const isUsable = !refusal && (row.link.code !== '' || !isReserved(link.code));
      const state = known
        ? compare(caller, each, known)
        : isUsable
          ? planned.add(refOf(link), whereTo(link))
          : 'other';
      if (state === 'new') free.push(each);
      else if (state === 'same') placed.unchanged.push({ ...row, link: known ?? link });
      else if (row.link.code === '' && refusal?.reason !== 'forbidden')
        again.push(attempt(services, row, misses + 1));
      else if (refusal) placed.skipped.push(skippedAs(row.line, row.link, refusal));
      else placed.skipped.push(state === 'foreign' ? taken(each, 'is taken') : taken(each));
    }

    const noRoom = dryRunCodes
      ? null
      : await requireLinkRoom(
          services,
          caller,
          free.map(({ link }) => link),
        );
    if (noRoom) return { ...placed, noRoom };
    const toInsert = free.map(({ row, link }) => ({
      link,
      clicks: row.clicks,
      anyCase: row.link.code !== '' && !looksGenerated(link.code, services.config.CODE_LENGTH),
    }));
    const outcomes = dryRunCodes || free.length === 0 ? [] : await insertLinks(store, toInsert, onStored);
    for (const [index, each] of free.entries()) {
      // Somebody took the code since it was read. The next round sees where it leads.
      if (outcomes[index] === 'taken') again.push(each);
      else placed.imported.push({ ...each.row, link: each.link });
    }
    open = again;
  }
  placed.skipped.push(...open.map((each) => taken(each)));
  return placed;
}
