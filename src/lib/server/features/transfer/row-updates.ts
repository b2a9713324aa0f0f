// With `update=true`, a row whose code is the caller's own link edits it. All such rows make one change.
import { isDeepStrictEqual } from 'node:util';
import { formatCount, LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { optionsWith, viewedValue, type LinkOptions } from '$lib/domain/links/option-columns';
import { failure, success, type Result } from '$lib/domain/result';
import type { FileColumn } from '$lib/domain/transfer/columns';
import type { ImportSummary, SkippedRow } from '$lib/domain/transfer/import';
import { isCode } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { isSkipped, type ImportRow } from '../../formats/links/types';
import { readLinks } from '../../storage/links/read-links';
import { newPlan, planEdit } from '../changes/plan';
import { runPlan } from '../changes/run-change';
import type { Caller, Services } from '../services';
import type { RowDomains } from './row-domains';

type Row = ImportRow | SkippedRow;
type Totals = Pick<ImportSummary, 'updated' | 'change' | 'differences' | 'unchanged' | 'skipped'>;

const TOO_MANY = failure(
  'too_large',
  `The file edits more than ${formatCount(LIMITS.selectedLinks)} links, which is the limit, so none was edited. Split it.`,
);

/** What PATCH would take: the file's columns in which the row differs from the link, as the export shows that. */
function differences(row: ImportRow, link: Link, fields: Set<string>): Record<string, unknown> {
  const { title, tags, startsAt, expiresAt, maxClicks, redirectStatus, forwardPath } = row;
  const cells = {
    ...{ title, tags, startsAt, expiresAt, maxClicks, forwardPath },
    expiredUrl: row.expiredUrl ?? null,
    forwardQuery: row.forwardQuery ?? false,
    redirectStatus: redirectStatus ?? link.redirectStatus,
    enabled: row.enabledWithPassword && link.passwordHash !== null ? true : row.enabled,
  };
  const exported = { ...link, enabled: link.enabled && !link.banned };
  const asked: Record<string, unknown> = row.url === link.url ? {} : { url: row.url };
  for (const option of optionsWith('api')) {
    const isInFile = option.name in cells && fields.has(option.name);
    const value = isInFile
      ? viewedValue(option, { ...link, ...cells } as LinkOptions)
      : row.switches?.[option.name];
    if (value !== undefined && !isDeepStrictEqual(value, viewedValue(option, exported)))
      asked[option.api] = value;
  }
  return asked;
}

export interface RowUpdates {
  /** Plans the edits of these rows, and gives the rows that are left to import. */
  take(rows: Row[]): Promise<Result<Row[]>>;
  run(dryRun: boolean): Promise<Result<Totals>>;
}

export function createRowUpdates(
  services: Services,
  caller: Caller,
  columns: FileColumn[],
  domains: RowDomains,
): RowUpdates {
  const fields = new Set(columns.flatMap((column) => column.fields));
  const plan = newPlan();
  const lines = new Map<string, number>();

  async function ownLink(row: Row): Promise<Link | null> {
    if (isSkipped(row) || row.setting || row.code === null || !isCode(row.code)) return null;
    const set = domains.choose(row.origin, 0);
    if (!set.ok) return null;
    const ref = refOf({ ownDomain: set.value.ownDomain, code: row.code.normalize('NFC') });
    const [link] = await readLinks(services.store, [ref]);
    return link && (caller.workspace === null || link.workspace === caller.workspace) ? link : null;
  }

  const repeated: SkippedRow[] = [];
  return {
    async take(rows) {
      const links = await Promise.all(rows.map(ownLink));
      for (const [index, row] of rows.entries()) {
        const link = links[index];
        if (!link || isSkipped(row)) continue;
        domains.choose(row.origin, 1);
        const asked = differences(row, link, fields);
        const earlier = lines.get(refOf(link));
        if (Object.keys(asked).length === 0) plan.unchanged++;
        else if (lines.size + repeated.length >= LIMITS.selectedLinks) return TOO_MANY;
        else if (earlier !== undefined) {
          const message = `Line ${earlier} edits this link already.`;
          repeated.push({ line: row.line, code: link.code, reason: 'alias_taken', message });
        } else {
          lines.set(refOf(link), row.line);
          const stop = await planEdit(services, caller, plan, link, asked);
          if (stop) return stop;
        }
      }
      return success(rows.filter((_, index) => !links[index]));
    },
    async run(dryRun) {
      const result = await runPlan(services, caller, plan, { description: 'updated from a file', dryRun });
      if (!result.ok) return result;
      const { id, changed, unchanged, refused, sample } = result.value;
      const skipped = refused.map(({ code, domain, reason, message }) => ({
        line: lines.get(refOf({ ownDomain: domain, code })) ?? 0,
        code,
        domain: domain ?? undefined,
        reason,
        message,
      }));
      return success({
        updated: changed,
        change: id,
        differences: sample,
        unchanged,
        skipped: [...skipped, ...repeated],
      });
    },
  };
}
