// Gathers a running shortener's links and history into the one file that is then imported.

import { formatAmount, formatCount } from '$lib/domain/limits';
import { PULL_VERSION, type PullLine, type PullSource } from '$lib/domain/transfer/pull';
import { PULL_FORMAT } from '$lib/domain/transfer/upload';
import type { Access } from '../client/access';
import { callApi } from '../client/api';
import { CommandError } from '../client/errors';
import { knownHosts } from '../client/link-set';
import type { Progress } from '../client/progress';
import { askKey } from './ask-key';
import { kutt } from './kutt';
import { oldServer } from './old-server';
import { shlink } from './shlink';
import type { OldShortener, Pulling } from './source';
import { yourls } from './yourls';

const SHORTENERS: Record<PullSource, OldShortener> = { shlink, yourls, kutt };
const CHUNK_LENGTH = 64 * 1024;

export interface Pull {
  chunks: AsyncIterable<Buffer>;
  /** Known once the chunks are read: whether the old server has domains to add here, and each link's code by line. */
  hasOtherDomains(): boolean;
  codeAt(line: number): string | undefined;
}

interface PullOptions {
  from: PullSource;
  url: string;
  domain?: string;
  createDomains?: boolean;
}

/** Tests for the admin's token by listing the blocked domains, which only the admin may do. */
function isAdmin(access: Access): Promise<boolean> {
  return callApi({ ...access, path: '/api/v1/blocks' }).then(
    () => true,
    (error: unknown) => {
      if (error instanceof CommandError && error.reason === 'forbidden') return false;
      throw error;
    },
  );
}

async function* gather(
  shortener: OldShortener,
  pulling: Pulling,
  progress: Progress,
): AsyncIterable<PullLine> {
  const seen = new Set<string>();
  let [expected, visits] = [0, 0];
  const show = (): void =>
    progress.show(
      'Pulling',
      seen.size,
      expected,
      `${formatAmount(seen.size, 'link')}, ${formatCount(visits)} rows of history`,
    );
  for await (const { link, total, details } of shortener.links(pulling)) {
    expected = total;
    if (seen.size === seen.add(`${link.origin}/${link.code}`).size) continue;
    for await (const line of details?.() ?? []) {
      yield line;
      if (++visits % 1000 === 0) show();
    }
    yield link;
    show();
  }
  if (shortener.note) yield { type: 'note', text: shortener.note };
  if (seen.size < expected) {
    const text = `The old server counts ${formatAmount(expected, 'link')}, and listed ${formatCount(seen.size)}. Run this again.`;
    yield { type: 'note', text };
  }
}

/** Checks both ends' keys as early as it can. The old server is first asked when the chunks are read. */
export async function startPull(access: Access, options: PullOptions, progress: Progress): Promise<Pull> {
  const server = oldServer(options.url, '--url');
  const shortener = SHORTENERS[options.from];
  const mayAdd = await isAdmin(access);
  const known = await knownHosts(access);
  const codes = new Map<number, string>();
  let hasOthers = false;

  const pulling: Pulling = {
    server,
    key: await askKey(server.address),
    originOf(origin, isDefault) {
      hasOthers ||= !isDefault;
      // The default domain's links go to the main set, unless that domain is here or is asked for.
      return !isDefault || options.createDomains || known.has(URL.parse(origin)?.host ?? '') ? origin : null;
    },
  };

  async function* lines(): AsyncIterable<PullLine> {
    yield* gather(shortener, pulling, progress);
    if (mayAdd && !options.domain) yield* shortener.settings?.(pulling) ?? [];
  }

  async function* chunks(): AsyncIterable<Buffer> {
    let text = `${JSON.stringify({ format: PULL_FORMAT, version: PULL_VERSION, from: options.from })}\n`;
    let number = 1;
    for await (const line of lines()) {
      text += `${JSON.stringify(line)}\n`;
      number++;
      if (line.type === 'link') codes.set(number, line.code);
      if (text.length < CHUNK_LENGTH) continue;
      yield Buffer.from(text);
      text = '';
    }
    yield Buffer.from(`${text}{"type":"end"}\n`);
  }

  return {
    chunks: chunks(),
    hasOtherDomains: () => hasOthers && mayAdd && !options.domain,
    codeAt: (line) => codes.get(line),
  };
}
