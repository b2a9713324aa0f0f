import { freePort, waitFor } from '../processes';
import { askRedis, startRedis } from './redis';
import { documentedUser, tlsArguments } from './redis-access';
import type { Certificate } from './tls';

const SLOTS = 16_384;
const PRIMARIES = 3;

export interface ClusterOptions {
  /** How long a node may be silent before the others replace it. */
  nodeTimeoutMs?: number;
  /** Makes it a TLS cluster. */
  certificate?: Certificate;
}

export type ClusterNode = Awaited<ReturnType<typeof startNode>>;

async function startNode({ nodeTimeoutMs = 15_000, certificate }: ClusterOptions) {
  const [busPort, tlsPort] = [await freePort(), await freePort()];
  const redis = await startRedis([
    ...['--cluster-allow-replica-migration', 'no'],
    ...['--cluster-enabled', 'yes', '--cluster-port', String(busPort)],
    ...['--cluster-node-timeout', String(nodeTimeoutMs), '--repl-diskless-sync-delay', '0'],
    ...(certificate ? [...tlsArguments(certificate, tlsPort), '--tls-cluster', 'yes'] : []),
  ]);
  const ask = <T = string>(...args: (string | number)[]) => askRedis<T>(redis.url, ...args.map(String));
  await ask('ACL', 'SETUSER', ...documentedUser('secret'));
  const publicUrl = certificate ? `rediss://127.0.0.1:${tlsPort}` : redis.url;
  return { ...redis, ask, busPort, publicUrl, id: await ask('CLUSTER', 'MYID') };
}

/** Three primaries on loopback. They admit anyone, and also know the manual's ACL user. */
export async function startCluster(options: ClusterOptions = {}) {
  const nodes: ClusterNode[] = [];
  const everyNode = async (args: string[], holds: (reply: string) => boolean) =>
    (await Promise.all(nodes.map((node) => node.ask(...args)))).every(holds);

  /** A node without slots, which every other knows. */
  async function addNode(): Promise<ClusterNode> {
    const node = await startNode(options);
    if (nodes.length < PRIMARIES) {
      const edge = (index: number) => Math.floor((SLOTS * index) / PRIMARIES);
      await node.ask('CLUSTER', 'ADDSLOTSRANGE', edge(nodes.length), edge(nodes.length + 1) - 1);
      await node.ask('CLUSTER', 'SET-CONFIG-EPOCH', nodes.length + 1);
    }
    for (const other of nodes) {
      await other.ask('CLUSTER', 'MEET', '127.0.0.1', new URL(node.publicUrl).port, node.busPort);
    }
    nodes.push(node);
    await waitFor('the nodes to meet', () =>
      everyNode(['CLUSTER', 'NODES'], (list) => nodes.every(({ id }) => list.includes(id))),
    );
    if (nodes.length >= PRIMARIES) {
      await waitFor('the cluster', () =>
        everyNode(['CLUSTER', 'INFO'], (info) => info.includes('cluster_state:ok')),
      );
    }
    return node;
  }

  async function addReplica(primary: ClusterNode): Promise<ClusterNode> {
    const replica = await addNode();
    await replica.ask('CLUSTER', 'REPLICATE', primary.id);
    await waitFor('the replica', async () =>
      (await primary.ask('INFO', 'replication')).includes('state=online'),
    );
    await waitFor('word of the replica', () =>
      everyNode(['CLUSTER', 'NODES'], (list) => list.includes(`slave ${primary.id}`)),
    );
    return replica;
  }

  /** Opens a slot's move, as `redis-cli --cluster reshard` does. The caller moves its keys and finishes. */
  async function beginMove(slot: number, from: ClusterNode, to: ClusterNode) {
    await to.ask('CLUSTER', 'SETSLOT', slot, 'IMPORTING', from.id);
    await from.ask('CLUSTER', 'SETSLOT', slot, 'MIGRATING', to.id);
    /** Gives false if no key was left. */
    async function moveKeys(count: number): Promise<boolean> {
      const keys = await from.ask<string[]>('CLUSTER', 'GETKEYSINSLOT', slot, count);
      if (keys.length > 0) await from.ask('MIGRATE', '127.0.0.1', to.port, '', 0, 5000, 'KEYS', ...keys);
      return keys.length > 0;
    }
    async function finish(): Promise<void> {
      while (await moveKeys(2));
      for (const node of new Set([to, from, ...nodes]))
        await node.ask('CLUSTER', 'SETSLOT', slot, 'NODE', to.id);
    }
    return { moveKeys, finish };
  }

  const stop = async () => void (await Promise.all(nodes.map((node) => node.stop())));
  try {
    const primaries = [await addNode(), await addNode(), await addNode()] as const;
    return {
      primaries,
      settings: { REDIS_CLUSTER_URLS: primaries.map(({ publicUrl }) => publicUrl).join(',') },
      /** Whose slot it was at the start. */
      firstOwner: (slot: number) => primaries[Math.ceil(((slot + 1) * PRIMARIES) / SLOTS) - 1]!,
      addNode,
      addReplica,
      beginMove,
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
