// The rules of a file that are no links: a domain's root, and its fallback.
import { FALLBACK_WARNING } from '$lib/domain/domains/domain';
import type { SkippedRow } from '$lib/domain/transfer/import';
import type { DomainTarget, ImportRow } from '../../formats/links/types';
import { can } from '../access/permissions';
import { editDomain, fillTarget } from '../domains/domains';
import { isMainOpen } from '../domains/serving';
import type { Caller, Services } from '../services';
import type { RowNotes } from './row-notes';

const NAMES = { home_url: 'root', not_found_url: 'fallback', fallback_to_main: 'fallback to the main set' };

export interface SettingRow extends Pick<ImportRow, 'line' | 'url'> {
  setting: DomainTarget;
  ownDomain: string | null;
}

export interface RowSettings {
  /** Sets what is not set yet. Gives the row back as skipped if that cannot be. */
  apply(row: SettingRow): Promise<SkippedRow | null>;
  count(): number;
}

export function createRowSettings(
  services: Services,
  caller: Caller,
  dryRun: boolean,
  notes: RowNotes,
): RowSettings {
  const planned = new Map<string, string>();
  return {
    async apply({ line, url, setting, ownDomain }) {
      const host = ownDomain ?? 'the main domain';
      const what = `${NAMES[setting]} of ${host}`;
      if (!can(caller, 'changeDomains'))
        return { line, reason: 'forbidden', message: `Only the admin sets the ${what}.` };
      if (setting === 'fallback_to_main') {
        if (ownDomain === null || services.domains.settings(ownDomain)?.fallbackToMain) return null;
        const input = { fallback_to_main: true };
        const edited = dryRun ? null : await editDomain(services, caller, { host: ownDomain, input });
        if (edited?.ok === false) return { line, reason: edited.reason, message: edited.message };
        planned.set(what, url);
        const warning = isMainOpen(services, services.domains.settings(null)) ? ` ${FALLBACK_WARNING}` : '';
        notes.add(line, [
          `A code that ${host} lacks is looked up in the main set, as on the old server.${warning}`,
        ]);
        return null;
      }
      const filled = await fillTarget(
        services,
        caller,
        { ownDomain, field: setting, url },
        dryRun || planned.has(what),
      );
      if (!filled.ok) return { line, reason: filled.reason, message: filled.message };
      const { wanted, before } = filled.value;
      const present = planned.get(what) ?? before;
      if (present === wanted) return null;
      if (present !== null)
        return {
          line,
          reason: 'setting_exists',
          message: `The ${what} already leads somewhere else, and stays as it is.`,
        };
      planned.set(what, wanted);
      notes.add(line, [
        setting === 'home_url'
          ? `The ${what} leads to ${wanted}. Its form is at /-/new.`
          : `Unknown codes on ${host} lead to ${wanted}.`,
      ]);
      return null;
    },
    count: () => planned.size,
  };
}
