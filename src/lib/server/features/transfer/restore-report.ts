// What a restore says about the parts of a backup that are not links.
import { MAIN, type Domain } from '$lib/domain/domains/domain';
import type { BackupLine } from '$lib/domain/transfer/backup';
import type { Restored } from '$lib/domain/transfer/import';
import { readDomain } from '../../storage/domains/domains';
import type { Store } from '../../storage/store';
import { readWebhook } from '../../storage/webhooks/webhooks';
import { readWorkspaces } from '../../storage/workspaces/workspaces';

const ORIGINS_NAMED = 5;

export interface RestoreReport {
  restored: Restored;
  /** Whether the line is of a kind that is counted, and this server lacks what it holds. Ask before it is stored. */
  isNew(line: BackupLine): Promise<boolean>;
  add(line: BackupLine): void;
  warnings(): string[];
}

/** `origin` is where the admin reaches this server. */
export function createRestoreReport(store: Store, origin: string): RestoreReport {
  const restored = { workspaces: 0, keys: 0, domains: 0, webhooks: 0 };
  const domains: Pick<Domain, 'host' | 'origin'>[] = [];
  return {
    restored,
    async isNew(line) {
      if (line.type === 'workspace') return !(await readWorkspaces(store, [line.workspace.id]))[0];
      if (line.type === 'domain') return (await readDomain(store, line.domain.host)).domain === null;
      return line.type === 'webhook' && (await readWebhook(store, line.webhook.id)) === null;
    },
    add(line) {
      if (line.type === 'webhook') restored.webhooks++;
      if (line.type === 'workspace') {
        restored.workspaces++;
        restored.keys += line.workspace.keys.length;
      }
      if (line.type === 'domain') {
        if (line.domain.host !== MAIN) restored.domains++;
        domains.push({ host: line.domain.host, origin: line.domain.origin });
      }
    },
    warnings() {
      const elsewhere = domains.filter((domain) => domain.origin !== origin);
      const main = elsewhere.find(({ host }) => host === MAIN);
      const others = elsewhere.filter(({ host }) => host !== MAIN).map((domain) => domain.origin);
      const more = others.length > ORIGINS_NAMED ? ` and ${others.length - ORIGINS_NAMED} more` : '';
      const own = domains.find(({ host }) => host === new URL(origin).host);
      return [
        main &&
          `The backup’s main domain is ${main.origin}, and this server is at ${origin}. The old short links work only if that address leads here and is in ORIGIN or DOMAINS.`,
        others.length > 0 &&
          `The backup also names ${others.sort().slice(0, ORIGINS_NAMED).join(', ')}${more}, and this server is at ${origin}. Links on such a domain work only once its address leads here.`,
        own &&
          `In the backup, ${own.host} is a domain with its own links, and here it is the main one. Give this server another ORIGIN, so that both sets of links can be reached.`,
      ].filter((warning) => typeof warning === 'string');
    },
  };
}
