import type { DeletedLink } from '$lib/domain/links/responses';
import { CommandError, EXIT } from '../client/errors';
import { print, report, type OutputOptions } from '../client/output';
import { forgetToken } from '../client/saved-tokens';
import { callForLink, findTarget, type TokenOptions } from '../client/target';
import { findConnection, type Connection } from '../connection';

type Options = OutputOptions & TokenOptions & { permanent?: boolean };

function inWords({ code, trashId, notice }: DeletedLink): string {
  if (trashId) return `Deleted ${code}. To undo: shrink trash --restore ${trashId}`;
  return notice ? `Deleted ${code}. ${notice}` : `Deleted ${code}`;
}

async function deleteLink(connection: Connection, link: string, options: Options): Promise<DeletedLink> {
  const target = await findTarget(connection, link, options);
  const { data, token } = await callForLink<DeletedLink>(target, 'links', {
    method: 'DELETE',
    query: options.permanent ? '?permanent=true' : '',
  });
  // Another token of this code may belong to other data that was once served at this address.
  const used = target.saved.find(({ manageToken }) => manageToken === token);
  if (used && !data.trashId) forgetToken(target.origin, used);
  return data;
}

export async function deleteLinks(links: string[], options: Options): Promise<void> {
  const connection = findConnection();
  for (const link of links) {
    const deleted = await deleteLink(connection, link, options).catch((error: unknown) => {
      if (!(error instanceof CommandError) || error.exitCode === EXIT.noAnswer) throw error;
      // Without the fragment, which may be a token.
      report(options, error, links.length > 1 ? { input: link.replace(/#.*/s, '') } : {});
    });
    if (deleted) await print(options, deleted, () => [inWords(deleted)]);
  }
}
