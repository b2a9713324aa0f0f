// Carries one check out. A process that takes it over passes the links by that it has already noted.
import { setMaxListeners } from 'node:events';
import { healthAfter, worstOf, type Finding } from '$lib/domain/checks/verdict';
import type { Health } from '$lib/domain/links/health';
import { isProtected, type Link } from '$lib/domain/links/link';
import { allDestinations } from '$lib/domain/rules/types';
import { SECOND_MS } from '$lib/domain/time';
import { hasPlaceholder } from '$lib/domain/urls/destinations/forward-path';
import type { HostQueue } from '../../platform/host-queue';
import { startPeriodicJob } from '../../platform/periodic-job';
import { readCheckRefs, updateCheck, type Check } from '../../storage/checks/checks';
import { replaceLink } from '../../storage/links/links';
import { readClicks, readLinks, readStoredLink } from '../../storage/links/read-links';
import { retryWhileStale } from '../retry';
import type { Services } from '../services';
import { mayBeChecked, NO_COUNTS } from './checks';
import { createInspector } from './inspect';

const OFFLINE =
  'Nearly every host failed to answer, so the fault is probably in this server’s own network. No link was marked as broken.';
const LINKS_AT_ONCE = 500;
/** Far more than there are sockets, since a host mostly waits for its pause to end. */
const HOSTS_AT_ONCE = 500;

interface Result {
  ref: string;
  linkId: string;
  finding: Finding;
  /** That of the main destination's page. */
  title: string | null;
}

/** A destination with `{path}` is no address until a visitor fills it in. */
function addressesOf(link: Link): string[] {
  const urls = [...new Set(allDestinations(link))];
  return urls.filter((url) => /^https?:/.test(url) && !(link.forwardPath && hasPlaceholder(url)));
}

/** Stores what was found, unless the link no longer leads there. It is no edit, so the link's history and times stay. */
function noteResult(
  services: Services,
  check: Check,
  { ref, linkId, finding, title }: Result,
): Promise<Health['state'] | 'skipped'> {
  const { store, clock, cache, webhooks } = services;
  return retryWhileStale(async () => {
    const stored = await readStoredLink(store, ref);
    if (stored?.link.id !== linkId || !allDestinations(stored.link).includes(finding.url)) return 'skipped';
    const before = stored.link;
    if (finding.reason === 'network' && before.health !== null) return 'unknown';
    const health = healthAfter(before.health, finding, check.createdAt, clock());
    const link = { ...before, health, title: before.title ?? title };
    if ((await replaceLink(store, stored, link, null)) !== 'replaced') return 'stale';
    cache.forget(ref);
    if (link.title !== before.title) await webhooks.announce({ type: 'link.updated', link, before });
    if (health.told && !before.health?.told)
      await webhooks.announce({ type: 'link.broken', link, clicks: await readClicks(store, ref) });
    return health.state;
  });
}

async function refsByHost({ store, nextTurn }: Services, refs: string[]): Promise<string[][]> {
  const hosts = new Map<string, string[]>();
  for (let first = 0; first < refs.length; first += LINKS_AT_ONCE) {
    const page = refs.slice(first, first + LINKS_AT_ONCE);
    const links = await readLinks(store, page);
    for (const [index, ref] of page.entries()) {
      const host = URL.parse(links[index]?.url ?? '')?.host ?? '';
      if (!hosts.get(host)?.push(ref)) hosts.set(host, [ref]);
    }
    await nextTurn();
  }
  // The host with the most links takes longest.
  return [...hosts.values()].sort((one, other) => other.length - one.length);
}

export async function runCheck(
  services: Services,
  stored: Check,
  queue: HostQueue,
  stopped: AbortSignal,
): Promise<void> {
  const { store, clock, log, blocks } = services;
  const failed = new AbortController();
  const signal = AbortSignal.any([stopped, failed.signal]);
  setMaxListeners(0, signal);
  const inspector = createInspector(services, queue, signal, stored.fillsTitles);
  const check = { ...stored, ...NO_COUNTS };
  /** These wait for the end, which tells whether the fault is this server's own. */
  const failures: Result[] = [];

  async function checkLink(ref: string): Promise<void> {
    // It is read just before its turn, since it may have got a password, or lost its workspace's trust.
    const [link] = await readLinks(store, [ref]);
    const mayAsk =
      link &&
      !isProtected(link) &&
      !link.banned &&
      !blocks.stops(link) &&
      (await mayBeChecked(services, link.workspace));
    if (!mayAsk) return void check.skipped++;
    if (stored.done > 0 && link.health && link.health.checkedAt >= check.createdAt)
      return void check[link.health.state]++;
    const [findings, titles] = [[] as Finding[], new Map<string, string | null>()];
    for (const url of addressesOf(link)) {
      const { title, ...finding } = await inspector.inspect(url);
      findings.push(finding);
      titles.set(url, title);
    }
    const finding = worstOf(findings);
    if (finding === undefined) return void check.skipped++;
    const result = { ref, linkId: link.id, finding, title: titles.get(link.url) ?? null };
    if (finding.state === 'broken' || ['no_answer', 'server_error'].includes(finding.reason ?? ''))
      failures.push(result);
    else {
      const state = await noteResult(services, check, result);
      check[state]++;
    }
  }

  const hosts = (await refsByHost(services, await readCheckRefs(store, check.id))).values();
  async function checkHosts(): Promise<void> {
    for (const refs of hosts)
      for (const ref of refs) {
        signal.throwIfAborted();
        await checkLink(ref);
        check.done++;
      }
  }

  const progress = startPeriodicJob(
    log,
    { name: 'Noting a check’s progress', intervalMs: SECOND_MS / 2 },
    async () => {
      if (check.done > stored.done) await updateCheck(store, check);
    },
  );
  try {
    await Promise.all(Array.from({ length: HOSTS_AT_ONCE }, checkHosts));
    const isOffline = inspector.seemsOffline();
    if (isOffline) log.warn(OFFLINE);
    for (const result of failures) {
      signal.throwIfAborted();
      const finding: Finding = isOffline
        ? { ...result.finding, state: 'unknown', reason: 'network' }
        : result.finding;
      const state = await noteResult(services, check, { ...result, finding });
      check[state]++;
    }
    Object.assign(check, { finishedAt: clock(), notice: isOffline ? OFFLINE : check.notice });
  } finally {
    failed.abort();
    await progress.stop();
  }
  await updateCheck(store, check);
}
