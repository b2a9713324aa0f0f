import { createParser } from 'eventsource-parser';
import type { Failure } from '$lib/domain/result';
import type { Statistics } from '$lib/domain/statistics/schema';
import { MINUTE_MS, SECOND_MS } from '$lib/domain/time';
import { readReply } from '$lib/ui/api-reply';
import type { LinkName } from '$lib/domain/urls/ref';
import { pathAbout } from '$lib/ui/links/link-paths';
import { FINAL } from '../poll';

interface Watcher {
  onread: (statistics: Statistics) => void;
  onlive: (live: boolean) => void;
  /** The link is gone, or no longer open to this caller. */
  onend: (failure: Failure) => void;
}

/** Returns when the stream is refused, ends or breaks. Not EventSource, which needs the token in the URL. */
async function readStream(url: string, init: RequestInit, watcher: Watcher): Promise<void> {
  const response = await fetch(url, init);
  if (!response.ok || !response.body) return;
  const parser = createParser({
    onEvent({ event, data }) {
      if (event !== undefined) return;
      watcher.onread(JSON.parse(data));
      watcher.onlive(true);
    },
  });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let part = await reader.read(); !part.done; part = await reader.read()) parser.feed(part.value);
}

/**
 * Follows a link's statistics until the returned function is called. Whenever there is no stream, a plain
 * read gives the statistics or the reason, and the stream is tried again after a growing pause.
 */
export function watchStatistics(
  { name, token, signedIn }: { name: LinkName; token?: string; signedIn: boolean },
  watcher: Watcher,
): () => void {
  const stop = new AbortController();
  const init = { signal: stop.signal, headers: token ? { authorization: `Bearer ${token}` } : undefined };
  // The API takes no session cookie.
  const pathTo = (end: string): string =>
    pathAbout(name, (signedIn ? '/-/stats/:code/figures' : '/api/v1/stats/:code') + end);
  const [path, livePath] = [pathTo(''), pathTo('/live')];
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function connect(pauseMs: number): Promise<void> {
    const startMs = performance.now();
    await readStream(livePath, init, watcher).catch(() => undefined);
    if (stop.signal.aborted) return;
    watcher.onlive(false);
    const read = await readReply<Statistics>(fetch(path, init));
    if (stop.signal.aborted) return;
    if (read.ok) watcher.onread(read.value);
    else if (FINAL.includes(read.reason)) return watcher.onend(read);
    const waitMs = performance.now() - startMs > MINUTE_MS ? SECOND_MS : pauseMs;
    timer = setTimeout(() => connect(Math.min(2 * waitMs, MINUTE_MS / 2)), waitMs * (1 + Math.random()));
  }

  void connect(SECOND_MS);
  return () => {
    stop.abort();
    clearTimeout(timer);
  };
}
