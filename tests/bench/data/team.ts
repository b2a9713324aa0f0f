// A workspace of 10,000 links with a month of clicks each, on a server that has many more.
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DAY_MS, isoDate } from '$lib/domain/time';
import { obtainProgram } from '../../support/programs';
import type { Context } from '../processes';
import { importRows, type Shrink } from '../shrink';
import { destination, evenPaths } from '../workload';
import { runWrk } from '../wrk';

const TEAM_LINKS = 10_000;
const TRIES = 5;

/** On each day, one click from each of `sources` referrers and countries. */
function figures(days: number, sources: number): object {
  const dates = Array.from({ length: days }, (_, ago) => isoDate(Date.now() - ago * DAY_MS));
  const names = {
    referrers: ['news', 'social', 'mail', 'blog', 'shop'].map((name) => `${name}.example.com`),
    countries: ['DE', 'US', 'FR', 'JP', 'BR'],
  };
  const entries = (list: keyof typeof names, clicks: number) =>
    names[list].slice(0, sources).map((name) => ({ name, clicks }));
  return {
    totals: { clicks: days * sources, uniqueVisitors: days, botClicks: 0, lastClickedAt: Date.now() },
    days: dates.map((date) => ({ date, clicks: sources, uniqueVisitors: 1, botClicks: 0 })),
    hours: [],
    lists: {
      referrers: entries('referrers', days),
      countries: entries('countries', days),
      campaigns: [],
      destinations: [],
    },
    dated: dates.flatMap((date) =>
      (['referrers', 'countries'] as const).map((list) => ({ date, list, entries: entries(list, 1) })),
    ),
  };
}

function* backupLines(workspace: string): Iterable<string> {
  const month = figures(30, 2);
  yield '{"format":"shrink-backup","version":2}\n';
  for (let index = 0; index < TEAM_LINKS; index++) {
    const link = {
      code: `team-${index}`,
      id: String(index).padStart(8, 'a'),
      url: destination(index),
      createdAt: index,
      workspace,
      tags: ['spring'],
    };
    yield `${JSON.stringify({ type: 'link', ...link, figures: index === 0 ? figures(730, 5) : month })}\n`;
  }
  yield '{"type":"end"}\n';
}

/** Median milliseconds for each question. `links` is how many imported links the server has. */
export async function measureTeam(context: Context, shrink: Shrink, links: number) {
  const file = join(context.folder, 'team.jsonl');
  await pipeline(backupLines(shrink.workspace), createWriteStream(file));
  const startedAtMs = performance.now();
  await importRows(shrink, file, TEAM_LINKS);
  const restoreSeconds = (performance.now() - startedAtMs) / 1000;
  await runWrk(
    await obtainProgram('wrk'),
    { url: shrink.url, paths: evenPaths(links, 1, 5), seconds: 5, seed: 1 },
    context.folder,
    context.signal,
  );
  await shrink.settle();

  async function medianMs(path: string): Promise<number> {
    const times: number[] = [];
    while (times.length < TRIES) {
      const startedAtMs = performance.now();
      await shrink.call(path);
      times.push(performance.now() - startedAtMs);
    }
    return times.sort((one, other) => one - other)[TRIES >> 1]!;
  }
  const team = `workspace=${shrink.workspace}`;
  return {
    restoreSeconds,
    pageMs: await medianMs(`links?${team}`),
    searchMs: await medianMs(`links?${team}&search=articles/0%3F`),
    linkMs: await medianMs('analytics?code=team-0&period=all'),
    tagMs: await medianMs(`analytics?${team}&tag=spring`),
    serverMs: await medianMs('analytics'),
  };
}
