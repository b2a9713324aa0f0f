import { setTimeout as sleep } from 'node:timers/promises';
import type { CheckView } from '$lib/domain/checks/schema';
import { formatAmount, formatCount } from '$lib/domain/limits';
import { HEALTH_NAMES, healthInWords } from '$lib/domain/links/health-words';
import type { OwnerView } from '$lib/domain/links/responses';
import { toSearch } from '$lib/ui/statistics/query';
import { findAccess, type AccessOptions } from '../client/access';
import { callApi } from '../client/api';
import { EXIT } from '../client/errors';
import { selectionOf, type SelectionOptions } from '../client/jobs';
import { print, table, type OutputOptions } from '../client/output';
import { startProgress } from '../client/progress';
import { pagesOf } from './list';

type Options = OutputOptions & AccessOptions & SelectionOptions & { fillTitles?: boolean };

const POLL_MS = 2000;

async function runCheck(codes: string[], options: Options): Promise<CheckView> {
  const json = { ...selectionOf(codes, options), fill_titles: options.fillTitles };
  const [access, query] = [findAccess(options), toSearch({ workspace: options.workspace })];
  const { id } = await callApi<CheckView>({
    ...access,
    method: 'POST',
    path: `/api/v1/checks${query}`,
    json,
  });
  const progress = startProgress();
  try {
    for (;;) {
      await sleep(POLL_MS);
      const run = await callApi<CheckView>({ ...access, path: `/api/v1/checks/${id}${query}` });
      if (run.finishedAt !== null) return run;
      progress.show('Checking', run.done, run.total, formatAmount(run.done, 'link'));
    }
  } finally {
    progress.clear();
  }
}

/** The selected links that this run found broken or moved. Others may be so since an earlier one. */
async function findFaulty(run: CheckView, codes: string[], options: Options): Promise<OwnerView[]> {
  const named = new Set(codes.map((code) => code.toLowerCase()));
  const isOfRun = ({ code, health }: OwnerView): boolean =>
    health !== null &&
    health.checkedAt >= run.createdAt &&
    (named.size === 0 || named.has(code.toLowerCase()));
  const faulty: OwnerView[] = [];
  for (const health of ['broken', 'moved'] as const)
    if (run[health] > 0)
      for await (const links of pagesOf(options.search ?? '', { ...options, health }))
        faulty.push(...links.filter(isOfRun));
  return faulty;
}

export async function check(codes: string[], options: Options): Promise<void> {
  const run = await runCheck(codes, options);
  const links = await findFaulty(run, codes, options);
  if (run.broken > 0) process.exitCode = EXIT.failed;
  await print(options, { ...run, links }, () => [
    ...links.flatMap(({ shortUrl, originalUrl, health }) =>
      health
        ? `${HEALTH_NAMES[health.state].padEnd(6)}  ${shortUrl}  ${healthInWords(health, originalUrl)}`
        : [],
    ),
    ...table([
      [HEALTH_NAMES.broken, formatCount(run.broken)],
      [HEALTH_NAMES.moved, formatCount(run.moved)],
      [HEALTH_NAMES.unknown, formatCount(run.unknown)],
      [HEALTH_NAMES.ok, formatCount(run.ok)],
      ['Left out', formatCount(run.skipped)],
    ]),
    ...(run.notice ? [run.notice] : []),
  ]);
}
