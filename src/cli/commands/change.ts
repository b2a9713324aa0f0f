import type { ChangeResult, ChangeView, UndoResult } from '$lib/domain/changes/schema';
import type { RefusedLink } from '$lib/domain/changes/selection';
import { formatCount } from '$lib/domain/limits';
import { toSearch } from '$lib/ui/statistics/query';
import { findAccess, type AccessOptions } from '../client/access';
import { callApi } from '../client/api';
import { EXIT, usageError } from '../client/errors';
import { postChange, selectionOf, type SelectionOptions } from '../client/jobs';
import type { Fields } from '../client/link-flags';
import { shownTime } from '../client/link-rows';
import { columns, note, print, table, type OutputOptions } from '../client/output';

type Options = OutputOptions & AccessOptions;

interface ChangeOptions extends Options, SelectionOptions {
  from?: string;
  to?: string;
  addTags?: string[];
  removeTags?: string[];
  useMoved?: boolean;
  dryRun?: boolean;
}

function noteRefused({ json }: Options, refused: RefusedLink[]): void {
  if (refused.length > 0) process.exitCode = EXIT.failed;
  if (!json) for (const { code, domain, message } of refused) note(`${domain ?? ''}/${code}: ${message}`);
}

function printResult(options: Options, result: ChangeResult, dryRun = false): Promise<void> {
  const { id, matched, changed, unchanged, refused, sample } = result;
  const shown = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  noteRefused(options, refused);
  return print(options, result, () => [
    ...sample.flatMap(({ code, domain, before, after }) =>
      Object.keys(after).map(
        (name) => `${domain ?? ''}/${code}  ${name}: ${shown(before[name])} → ${shown(after[name])}`,
      ),
    ),
    ...table([
      ['Matched', formatCount(matched)],
      [dryRun ? 'Would change' : 'Changed', formatCount(changed)],
      ['Not affected', formatCount(unchanged)],
      ['Refused', formatCount(refused.length)],
      [
        'To undo it',
        id && `shrink changes undo ${id}${options.workspace ? ` --workspace ${options.workspace}` : ''}`,
      ],
    ]),
    ...(dryRun ? ['This was a dry run: nothing was changed.'] : []),
  ]);
}

export async function change(codes: string[], set: Fields, options: ChangeOptions): Promise<void> {
  const { from, to, addTags, removeTags, useMoved, dryRun = false } = options;
  if (!from !== !to) throw usageError('Give both --from and --to.');
  if (!from && !addTags && !removeTags && !useMoved && Object.keys(set).length === 0)
    throw usageError('Say what to change, such as --from and --to. “shrink change --help” lists the flags.');
  const request = {
    ...selectionOf(codes, options),
    replace: from && { from, to },
    use_moved: useMoved,
    set,
    add_tags: addTags,
    remove_tags: removeTags,
    dry_run: dryRun,
  };
  await printResult(options, await postChange<ChangeResult>('changes', options, request), dryRun);
}

export async function listChanges(options: Options): Promise<void> {
  const path = `/api/v1/changes${toSearch({ workspace: options.workspace })}`;
  const changes = await callApi<ChangeView[]>({ ...findAccess(options), path });
  const rows = changes.map(({ id, at, by, changed, description, finishedAt, undoneAt }) => {
    const state = undoneAt ? 'undone' : finishedAt ? 'done' : 'unfinished';
    return [id, shownTime(at) ?? '', by, formatCount(changed), state, description];
  });
  await print(options, changes, () => columns([['Id', 'When', 'By', 'Links', 'State', 'What'], ...rows]));
}

export async function undoChange(id: string, options: Options): Promise<void> {
  const result = await postChange<UndoResult>(`changes/${encodeURIComponent(id)}/undo`, options);
  noteRefused(options, result.skipped);
  await print(options, result, () =>
    table([
      ['Restored', formatCount(result.restored)],
      ['Skipped', formatCount(result.skipped.length)],
    ]),
  );
}

export async function finishChange(id: string, options: Options): Promise<void> {
  await printResult(
    options,
    await postChange<ChangeResult>(`changes/${encodeURIComponent(id)}/finish`, options),
  );
}
