// node-redis's cluster client has no deadline on its search for the slots, does not retry TRYAGAIN, and does
// not tell when its subscriber moves. So this routes commands itself, over plain connections.
import { setTimeout as sleep } from 'node:timers/promises';
import { errorText, Outage } from '../../platform/errors';
import type { Log } from '../../platform/log';
import { createConnection, nameOf, OPENING, withDeadline, type Access, type Endpoint } from './connection';
import { createNode, firstToSucceed, poll, type RedisNode, type Subscriber, type Topology } from './node';
import { SLOT_COUNT, slotOf, tagOfSlot } from './slots';
import { endpointOf, hostNames } from './target';

const POLL_MS = 1000;
/** How long a command may chase a moving slot. Two such commands still fit into a request's two seconds. */
const CHASE_MS = 900;
const RETRY_MS = 20;
const REDIRECT = /^(MOVED|ASK) \d+ (.*):(\d+)$/;

type Place = [host: string | null, port: number];
type SlotRange = [first: number, last: number, primary: Place, ...replicas: Place[]];

/** The reply to CLUSTER SLOTS, and who gave it. */
interface Layout {
  source: Endpoint;
  ranges: SlotRange[];
}

interface Member extends RedisNode {
  endpoint: Endpoint;
  /** A redirect has named it since the last layout. A node that imports its first slot is in no layout. */
  wasNamed: boolean;
}

/** A node that names no host means its own. The way in is the same for every node. */
function beside(source: Endpoint, [host, port]: Place): Endpoint {
  return { ...source, host: host || source.host, port };
}

async function layoutFrom(source: Endpoint, node: Pick<RedisNode, 'send'>): Promise<Layout> {
  const ranges = (await node.send(['CLUSTER', 'SLOTS'])) as SlotRange[];
  if (ranges.length === 0) throw new Outage('the cluster has no slots yet');
  return { source, ranges };
}

async function layoutFromAny(endpoints: Endpoint[]): Promise<Layout> {
  const visits = endpoints.map((endpoint) => ({ endpoint, connection: createConnection(endpoint) }));
  try {
    return await firstToSucceed(
      visits.map(({ endpoint, connection }) =>
        connection.opened.then(() => layoutFrom(endpoint, connection)),
      ),
    );
  } finally {
    for (const { connection } of visits) connection.close();
  }
}

/** Redis ran nothing when it says one of these, so the command is safe to send again. */
function isDetour(error: unknown): boolean {
  const text = errorText(error);
  return text === OPENING || text.startsWith('TRYAGAIN') || REDIRECT.test(text);
}

export async function openCluster(target: Access & { clusterUrls: string[] }, log: Log): Promise<Topology> {
  const certifiedAs = hostNames(target.clusterUrls);
  const seeds = target.clusterUrls.map((url): Endpoint => ({ ...endpointOf(url, target), certifiedAs }));
  const members = new Map<string, Member>();
  const owners = new Array<Member | undefined>(SLOT_COUNT);
  const subscriptions: [string, Subscriber][] = [];
  let primaries: Member[] = [];
  let known: Endpoint[] = [];
  let turn = 0;
  let isClosed = false;

  function memberAt(endpoint: Endpoint): Member {
    if (isClosed) throw new Outage('the connection is closed');
    let member = members.get(nameOf(endpoint));
    if (member) return member;
    member = { ...createNode(endpoint, log), endpoint, wasNamed: false };
    members.set(nameOf(endpoint), member);
    for (const [channel, subscriber] of subscriptions) void member.subscribe(channel, subscriber);
    return member;
  }

  function useLayout({ source, ranges }: Layout): void {
    const serving = new Set<Member>();
    const named = new Map(seeds.map((seed) => [nameOf(seed), seed]));
    for (const [first, last, ...places] of ranges) {
      const owner = memberAt(beside(source, places[0]));
      owners.fill(owner, first, last + 1);
      serving.add(owner);
      for (const endpoint of places.map((place) => beside(source, place)))
        named.set(nameOf(endpoint), endpoint);
    }
    primaries = [...serving];
    known = [...named.values()];
    for (const [name, member] of members) {
      if (!serving.has(member) && !member.wasNamed && !owners.includes(member)) {
        log.info(`The cluster node ${name} serves no slots any more.`);
        member.close();
        members.delete(name);
        for (const [, subscriber] of subscriptions) subscriber.onGap();
      }
      member.wasNamed = false;
    }
  }

  /** A dead primary sends no MOVED, so only asking the others shows who took its place. */
  async function refresh(): Promise<void> {
    const up = primaries.filter((member) => member.isUp());
    const asked = up[turn++ % up.length];
    useLayout(await (asked ? layoutFrom(asked.endpoint, asked) : layoutFromAny(known)));
  }

  async function chase(
    slot: number,
    args: string[],
    from: Member,
    detour: unknown,
    until: number,
  ): Promise<unknown> {
    let [member, error] = [from, detour];
    for (let hops = 0; isDetour(error); hops++) {
      const [, kind, host = '', port] = REDIRECT.exec(errorText(error)) ?? [];
      if (kind === undefined || hops > 2) await sleep(RETRY_MS);
      const leftMs = until - performance.now();
      if (leftMs <= 0) throw new Outage(`slot ${slot} is moving`, { cause: error });
      if (kind === undefined) member = owners[slot] ?? member;
      else {
        member = memberAt(beside(member.endpoint, [host, Number(port)]));
        member.wasNamed = true;
      }
      if (kind === 'MOVED') owners[slot] = member;
      // In the same turn as the command, so that no other comes between the two.
      if (kind === 'ASK') member.send(['ASKING']).catch(() => {});
      try {
        return await withDeadline(member.send(args), leftMs);
      } catch (next) {
        error = next;
      }
    }
    throw error;
  }

  function send(key: string, args: string[]): Promise<unknown> {
    const slot = slotOf(key);
    const owner = owners[slot];
    if (owner === undefined) return Promise.reject(new Outage(`no node serves slot ${slot}`));
    const until = performance.now() + CHASE_MS;
    return owner.send(args).catch((error: unknown) => chase(slot, args, owner, error, until));
  }

  useLayout(await layoutFromAny(seeds));
  // Fills the table of tags now, and not in the first flush.
  tagOfSlot(0);
  const stopPolling = poll(refresh, POLL_MS);

  return {
    send,
    primaries: () => primaries,
    // Not an MGET for each slot, which a moving slot refuses if one key is missing. A GET is always answered.
    getMany: (keys) => Promise.all(keys.map((key) => send(key, ['GET', key]))),
    slotTag: (key) => tagOfSlot(slotOf(key)),
    shardTags: () => [...new Set(owners)].map((owner) => tagOfSlot(owners.findIndex((one) => one === owner))),
    /** On every primary: the cluster's bus drops messages unseen, but a connection to their source cannot. */
    async subscribe(channel, subscriber) {
      subscriptions.push([channel, subscriber]);
      await Promise.all([...members.values()].map((member) => member.subscribe(channel, subscriber)));
    },
    close() {
      isClosed = true;
      stopPolling();
      for (const member of members.values()) member.close();
    },
  };
}
