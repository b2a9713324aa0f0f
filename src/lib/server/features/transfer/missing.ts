// Remembers the codes that an import skipped, so that nobody switches servers believing that they came along.
import { LIMITS } from '$lib/domain/limits';
import { success } from '$lib/domain/result';
import type { SkippedRow } from '$lib/domain/transfer/import';
import type { MissingLink } from '$lib/domain/transfer/missing';
import { CODE_LIMITS } from '$lib/domain/urls/code';
import { importing } from '../../operations/importing';
import { addMissing, noteUnlisted, readMissing, removeMissing } from '../../storage/transfer/missing';
import { bytesOf, requireRoom } from '../access/budget';
import { trustOf } from '../access/permissions';
import { operation } from '../operation';
import type { Caller, Services } from '../services';

function toMissing({ code, domain, url, reason }: SkippedRow): MissingLink[] {
  if (!code || code.length > 2 * CODE_LIMITS.codeLength) return [];
  const kept = url && url.length <= LIMITS.missingUrlLength ? url.toWellFormed() : null;
  return [{ code: code.trim().toWellFormed().normalize('NFC'), domain: domain ?? null, url: kept, reason }];
}

/** Gives the function that remembers one import's skipped rows, a batch at a time. */
export function missingRecorder(services: Services, caller: Caller): (rows: SkippedRow[]) => Promise<void> {
  const isTrusted = trustOf(caller) !== 'untrusted';
  const max = isTrusted ? LIMITS.missingCodes : LIMITS.strangersMissingCodes;
  const unlisted = new Map([caller.workspace, ...(isTrusted ? [null] : [])].map((list) => [list, 0]));
  return async (rows) => {
    const links = rows.flatMap(toMissing).filter(({ code }) => code !== '');
    if (links.length === 0) return;
    const hasRoom = !(await requireRoom(services, caller, bytesOf(...links.slice(0, max))));
    for (const [list, before] of unlisted) {
      const lost = hasRoom ? await addMissing(services.store, list, links, max) : links.length;
      unlisted.set(list, before + lost);
      await noteUnlisted(services.store, list, before + lost);
    }
  };
}

export const listMissing = operation(importing.routes.listMissing, async ({ store }, { workspace }) =>
  success(await readMissing(store, workspace)),
);

export const dismissMissing = operation(importing.routes.dismissMissing, async ({ store }, { workspace }) => {
  const { total } = await readMissing(store, workspace);
  await removeMissing(store, workspace);
  return success({ dismissed: total });
});
