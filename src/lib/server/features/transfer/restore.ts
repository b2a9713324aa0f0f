import { z } from 'zod';
import { LIMITS } from '$lib/domain/limits';
import { BLANK_LINK } from '$lib/domain/links/link';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import {
  BACKUP_FORMAT,
  BACKUP_VERSION,
  backupLine,
  type BackupLine,
  type LinkLine,
} from '$lib/domain/transfer/backup';
import type { ImportSummary } from '$lib/domain/transfer/import';
import { looksGenerated } from '$lib/domain/urls/alias';
import { CODE_LIMITS } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { validate } from '$lib/domain/validate';
import { checkBackup, readBackupLines } from '../../formats/backup-file';
import { parseJson } from '../../formats/text/json';
import type { Config } from '../../platform/settings/config';
import type { Upload } from '../../platform/upload';
import { putBlock } from '../../storage/abuse/blocks';
import { putReport } from '../../storage/abuse/reports';
import { noteEnded } from '../../storage/links/lists/ended';
import { keepCode, retireCode } from '../../storage/links/lists/retired';
import { haveTombstones, readLinks } from '../../storage/links/read-links';
import { restoreSum } from '../../storage/statistics/sums';
import type { Store } from '../../storage/store';
import { insertLinks, insertTrashed, type LinkToInsert } from '../../storage/transfer/insert-links';
import { createJoinedSums, type JoinedSums } from '../../storage/transfer/joined-sums';
import { addMissing } from '../../storage/transfer/missing';
import { addActivity } from '../../storage/workspaces/activity';
import { noteKeyUse, putWorkspace } from '../../storage/workspaces/workspaces';
import { restoreDomain } from '../domains/logos';
import type { Caller, Uses } from '../services';
import { restoreWebhook } from '../webhooks/changes';
import type { ImportOptions } from './import-rows';
import { createRestoreReport } from './restore-report';
import { createRowNotes, type RowNotes } from './row-notes';

const LINKS_AT_ONCE = 500;

/** No password matches this, so switching the link on again does not show where it leads. */
const WITHOUT_HASH = { enabled: false, passwordHash: 'withheld' };
const WITHHELD_NOTE =
  'The link had a password, which only an owner’s export holds, so it is disabled. Give it a new one and enable it.';

type OtherLine = Exclude<BackupLine, { type: 'link' | 'sums' }>;
type NumberedLink = LinkToInsert & { line: number };

/** What can be said of a skipped link, even if the rest of its line is damaged. */
const linkNames = z.object({
  code: z.string().max(CODE_LIMITS.codeLength).optional().catch(undefined),
  url: z.string().max(LIMITS.urlLength).optional().catch(undefined),
});

function skip(
  summary: ImportSummary,
  line: number,
  { reason, message, field }: Failure,
  row?: unknown,
): void {
  if (summary.skippedCount++ >= LIMITS.skippedRowsListed) return;
  summary.skipped.push({
    line,
    reason,
    message: field ? `${field}: ${message}` : message,
    ...linkNames.safeParse(row).data,
  });
}

/** Version 1 does not say which codes were chosen. */
function toLinkToInsert({ CODE_LENGTH }: Config, line: LinkLine, version: number): LinkToInsert {
  const {
    type,
    history,
    figures,
    passwordWithheld,
    anyCase = version === 1 && !looksGenerated(line.code, CODE_LENGTH),
    ...fields
  } = line;
  return {
    link: { ...BLANK_LINK, ...fields, ...(passwordWithheld && WITHOUT_HASH) },
    anyCase,
    history,
    statistics: figures,
  };
}

async function restoreLinks(
  { store, queueForTrending }: Uses<'store' | 'queueForTrending'>,
  items: NumberedLink[],
  summary: ImportSummary,
  notes: RowNotes,
  { dryRun, onStored, requireRoom }: ImportOptions,
  joined: JoinedSums,
): Promise<void> {
  await requireRoom();
  const refs = items.map(({ link }) => refOf(link));
  const [occupants, retired] = await Promise.all([readLinks(store, refs), haveTombstones(store, refs)]);
  const fresh = items.filter((_, index) => occupants[index] === null && !retired[index]);
  const outcomes = dryRun ? [] : await insertLinks(store, fresh, onStored, joined);
  const added = new Set(fresh.filter((_, index) => outcomes[index] !== 'taken'));
  items.forEach((item, index) => {
    const { link, line } = item;
    if (added.has(item)) {
      if (link.passwordHash === WITHOUT_HASH.passwordHash) notes.add(line, [WITHHELD_NOTE]);
      summary.imported++;
      summary.clicks += item.statistics?.totals.clicks ?? 0;
      if (link.listed && !dryRun) queueForTrending(refOf(link));
    } else if (occupants[index]?.id === link.id) summary.unchanged++;
    else
      skip(
        summary,
        line,
        failure('alias_taken', `“${link.code}” is taken here, and was left as it is.`),
        link,
      );
  });
}

/** One that is here stays as it is, so no revoked key comes back. */
async function restoreWorkspace(
  store: Store,
  { workspace, keyUses, activity }: Extract<BackupLine, { type: 'workspace' }>,
): Promise<boolean> {
  const outcome = await putWorkspace(store, workspace, null);
  if (outcome !== 'stored') return outcome === 'stale';
  await addActivity(store, workspace.id, activity.toReversed());
  await Promise.all(Object.entries(keyUses).map(([keyId, at]) => noteKeyUse(store, workspace.id, keyId, at)));
  return true;
}

/** Gives false if this server has no room for it, and a failure for a part that it left out. */
async function restoreOther(
  services: Uses<'config' | 'store' | 'clock'>,
  line: OtherLine,
): Promise<boolean | Failure> {
  const { store } = services;
  switch (line.type) {
    case 'trash':
      return insertTrashed(
        store,
        line.entry,
        toLinkToInsert(services.config, line.link, BACKUP_VERSION),
      ).then(() => true);
    case 'retired':
      return retireCode(store, line.code).then(() => true);
    case 'kept':
      return keepCode(store, line.code, line.workspace).then(() => true);
    case 'workspace':
      return restoreWorkspace(store, line);
    case 'missing':
      return (await addMissing(store, line.workspace, [line.link], LIMITS.missingCodes)) === 0;
    case 'ended':
      return noteEnded(store, [{ ref: line.code, at: line.at }]).then(() => true);
    case 'domain':
      return restoreDomain(store, line);
    case 'block':
      return (await putBlock(store, line.block)) === 'stored';
    case 'webhook':
      return restoreWebhook(services, line.webhook);
    case 'report':
      return (await putReport(store, line.report)) === 'stored';
  }
}

/** Adds what a backup holds and this server lacks. It changes no link that is here, so it is safe to repeat. */
export async function restoreBackup(
  services: Uses<'config' | 'clock' | 'store' | 'domains' | 'queueForTrending' | 'webhooks'>,
  caller: Caller,
  upload: Upload,
  options: ImportOptions,
): Promise<Result<ImportSummary>> {
  const { dryRun, onProgress } = options;
  const frame = await checkBackup(upload);
  if (!frame.ok) return frame;
  const summary: ImportSummary = {
    format: BACKUP_FORMAT,
    imported: 0,
    unchanged: 0,
    clicks: 0,
    skipped: [],
    skippedCount: 0,
    settings: 0,
    domains: [],
    notes: [],
  };

  const notes = createRowNotes();
  const report = createRestoreReport(services.store, caller.origin);
  // The lines of the sums come before those of the links.
  const joined = createJoinedSums(services.store);
  for await (const { lines, bytes } of readBackupLines(upload)) {
    const links: NumberedLink[] = [];
    const others = new Map<number, OtherLine>();
    for (const { line: number, text } of lines) {
      if (number === frame.value.first || number === frame.value.last) continue;
      const json = parseJson(text);
      const line =
        json === undefined ? failure('invalid_json', 'This line is not JSON.') : validate(backupLine, json);
      if (!line.ok) skip(summary, number, line, json);
      else if (line.value.type === 'link')
        links.push({ ...toLinkToInsert(services.config, line.value, frame.value.version), line: number });
      else if (line.value.type !== 'sums') others.set(number, line.value);
      else if (
        !dryRun &&
        (await restoreSum(services.store, line.value.of, line.value.figures, frame.value.takenAt))
      )
        joined.restored.add(line.value.of);
    }
    while (links.length > 0)
      await restoreLinks(services, links.splice(0, LINKS_AT_ONCE), summary, notes, options, joined);
    await Promise.all(
      [...others].map(async ([number, line]) => {
        const isNew = await report.isNew(line);
        const outcome = dryRun || (await restoreOther(services, line));
        if (typeof outcome === 'object') skip(summary, number, outcome);
        if (!outcome)
          skip(summary, number, failure('too_large', `This server has no room for another ${line.type}.`));
        else if (isNew) report.add(line);
      }),
    );
    onProgress(bytes, summary.imported + summary.unchanged + summary.skippedCount);
  }
  await Promise.all([services.domains.reload(), services.webhooks.reload()]);
  summary.skipped.sort((one, another) => one.line - another.line);
  return success({
    ...summary,
    restored: report.restored,
    notes: [...report.warnings(), ...notes.sentences()],
  });
}
