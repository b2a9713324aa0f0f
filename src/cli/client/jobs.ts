// Calls that work on many links, and tell their progress first.
import type { IncomingMessage } from 'node:http';
import type { JobProgress, Selection } from '$lib/domain/changes/selection';
import { formatAmount } from '$lib/domain/limits';
import { PROGRESS_TYPE } from '$lib/domain/transfer/upload';
import { toSearch } from '$lib/ui/statistics/query';
import { findAccess, type AccessOptions } from './access';
import { chunksOf, notShrink, parseObject, refusalIn, send } from './api';
import { noAnswer, usageError } from './errors';
import { linesOf } from './lines';
import { startProgress } from './progress';

const MAX_LINE_LENGTH = 64 * 2 ** 20;

export type SelectionOptions = NonNullable<Selection['filter']> & { all?: boolean };

/** Reads the lines of progress, and then the answer's data. `advice` says what to do if the connection breaks. */
export async function readAfterProgress<T, Progress>(
  origin: string,
  response: IncomingMessage,
  advice: string,
  onProgress: (progress: Progress) => void,
): Promise<T> {
  let hasBegun = false;
  let ending: Record<string, unknown> | undefined;
  try {
    for await (const lines of linesOf(chunksOf(origin, response), MAX_LINE_LENGTH)) {
      for (const { text } of lines) {
        ending = parseObject(text);
        if (!ending?.progress) continue;
        hasBegun = true;
        onProgress(ending.progress as Progress);
      }
    }
  } catch (error) {
    if (!hasBegun) throw error;
  }
  if (ending?.status === 'success') return ending.data as T;
  const lost = `The connection to ${origin} broke off. ${advice}`;
  throw refusalIn(ending) ?? (hasBegun ? noAnswer(lost) : notShrink(origin, response));
}

export async function postChange<T>(route: string, options: AccessOptions, json?: object): Promise<T> {
  const [access, progress] = [findAccess(options), startProgress()];
  const path = `/api/v1/${route}${toSearch({ workspace: options.workspace })}`;
  const response = await send({ ...access, method: 'POST', path, json, headers: { accept: PROGRESS_TYPE } });
  return readAfterProgress<T, JobProgress>(
    access.origin,
    response,
    '“shrink changes” shows how far it came.',
    ({ done, total }) =>
      progress.show(total > 0 ? 'Changing' : 'Planning', done, total, formatAmount(done, 'link')),
  ).finally(progress.clear);
}

/** Every link must be asked for in so many words, so that a forgotten filter changes nothing. */
export function selectionOf(
  codes: string[],
  { all, search, tag, domain, state, health }: SelectionOptions,
): Selection {
  const filter = { search, tag, state, health };
  const isFiltered = Object.values(filter).some(Boolean);
  if (codes.length > 0 && (all || isFiltered)) throw usageError('Give codes or a filter, not both.');
  if (codes.length > 0) return { links: codes.map((code) => ({ code, domain })) };
  if (all || isFiltered || domain) return { filter: { ...filter, domain } };
  throw usageError('Say which links: give their codes, a filter such as --tag, or --all.');
}
