// node-redis's Sentinel client holds commands during a failover and sends them again afterwards, when their
// requests have long had a 503. So this asks the sentinels itself, over plain connections.
import { errorText, StartError } from '../../platform/errors';
import type { Log } from '../../platform/log';
import { createConnection, nameOf, type Access, type Connection, type Endpoint } from './connection';
import { createNode, firstToSucceed, onePrimary, poll, type Subscriber, type Topology } from './node';
import { endpointOf, hostNames } from './target';

const SENTINEL_PORT = 26379;
const POLL_MS = 250;

/** Where one sentinel sees the primary. Each failover raises the epoch. */
interface View {
  host: string;
  port: number;
  epoch: number;
}

async function ask(sentinel: Connection, name: string): Promise<View> {
  // The first reply keeps the old address until the failover's very end.
  const [fields, [host, port]] = (await Promise.all([
    sentinel.send(['SENTINEL', 'MASTER', name]),
    sentinel.send(['SENTINEL', 'GET-MASTER-ADDR-BY-NAME', name]),
  ])) as [string[], [string, string]];
  return { host, port: Number(port), epoch: Number(fields[fields.lastIndexOf('config-epoch') + 1]) };
}

/** A sentinel that was cut off still names the old primary, so the latest view wins. */
async function latestView(sentinels: Connection[], name: string): Promise<View> {
  const answers = sentinels.map((sentinel) => ask(sentinel, name));
  const settled = await Promise.allSettled(answers);
  const views = settled.flatMap((answer) => (answer.status === 'fulfilled' ? [answer.value] : []));
  return views.sort((a, b) => b.epoch - a.epoch)[0] ?? firstToSucceed(answers);
}

export async function openSentinel(
  target: Access & { sentinelUrls: string[]; name: string },
  log: Log,
): Promise<Topology> {
  const { sentinelUrls, name, username, password, pems } = target;
  const endpoints = sentinelUrls.map((url) => endpointOf(url, { pems }, SENTINEL_PORT));
  const sentinels = endpoints.map((endpoint) => createConnection(endpoint));
  const isTls = endpoints.some((endpoint) => endpoint.isTls);
  const dataNode = ({ host, port }: View): Endpoint => ({
    host,
    port,
    isTls,
    database: 0,
    username,
    password,
    pems,
    certifiedAs: hostNames(sentinelUrls),
  });

  let view: View;
  try {
    await Promise.allSettled(sentinels.map(({ opened }) => opened));
    view = await latestView(sentinels, name);
  } catch (error) {
    for (const sentinel of sentinels) sentinel.close();
    if (!/^(NOAUTH|WRONGPASS|NOPERM|ERR AUTH)/.test(errorText(error))) throw error;
    throw new StartError(
      `The sentinels refuse Shrink (${errorText(error)}). Check the user and password in REDIS_SENTINEL_URLS.`,
    );
  }

  const subscriptions: [string, Subscriber][] = [];
  let primary = createNode(dataNode(view), log, true);
  let isClosed = false;

  async function follow(): Promise<void> {
    const latest = await latestView(sentinels, name);
    // An older epoch counts only once ours leads nowhere: the sentinels may have been set up afresh.
    if (isClosed || (latest.epoch < view.epoch && primary.isUp())) return;
    const hasMoved = latest.host !== view.host || latest.port !== view.port;
    view = latest;
    if (!hasMoved) return;
    log.warn(`The sentinels name a new primary: ${nameOf(dataNode(view))}.`);
    primary.close();
    primary = createNode(dataNode(view), log, true);
    for (const [channel, subscriber] of subscriptions) {
      subscriber.onGap();
      void primary.subscribe(channel, subscriber);
    }
  }
  const stopPolling = poll(follow, POLL_MS);

  return {
    ...onePrimary(() => primary),
    subscribe(channel, subscriber) {
      subscriptions.push([channel, subscriber]);
      return primary.subscribe(channel, subscriber);
    },
    close() {
      isClosed = true;
      stopPolling();
      for (const connection of [primary, ...sentinels]) connection.close();
    },
  };
}
