import { errorText } from '../../platform/errors';
import type { Log } from '../../platform/log';
import { openCluster } from './cluster';
import type { RedisTarget } from './connection';
import { openSingle, type Topology } from './node';
import { inPieces } from './pieces';
import type { Redis } from './redis';
import { openSentinel } from './sentinel';
import { endpointOf, primaryError, startError } from './target';

/** Fails at the first error, which at start means a wrong setting. Later errors are waited out. */
async function openTopology(target: RedisTarget, log: Log): Promise<Topology> {
  let topology: Topology | undefined;
  try {
    if ('clusterUrls' in target) topology = await openCluster(target, log);
    else if ('sentinelUrls' in target) topology = await openSentinel(target, log);
    else topology = openSingle('url' in target ? endpointOf(target.url, target) : target, log);
    await Promise.all(
      topology
        .primaries()
        .map(({ name, opened }) =>
          opened.catch((error) => Promise.reject(primaryError(target, name, error))),
        ),
    );
    return topology;
  } catch (error) {
    topology?.close();
    throw startError('reach', target, error);
  }
}

export async function connectRedis(target: RedisTarget, log: Log): Promise<Redis> {
  const topology = await openTopology(target, log);
  const send = topology.send as <T>(key: string, args: string[]) => Promise<T>;
  const sendToAll = <T>(args: string[]): Promise<T[]> =>
    Promise.all(topology.primaries().map((primary) => primary.send(args) as Promise<T>));

  return {
    command: (name, key, ...args) => inPieces(name, args, (piece) => send(key, [name, key, ...piece])),
    serverCommand: async <T>(...args: string[]) => (await sendToAll<T>(args))[0] as T,
    info: () => sendToAll(['INFO']),
    async run({ source, sha }, keys, args) {
      const [key = ''] = keys;
      const rest = [String(keys.length), ...keys, ...args];
      try {
        return await send(key, ['EVALSHA', sha, ...rest]);
      } catch (error) {
        if (!errorText(error).startsWith('NOSCRIPT')) throw error;
        return send(key, ['EVAL', source, ...rest]);
      }
    },
    getMany: (keys) =>
      keys.length === 0
        ? Promise.resolve([])
        : (inPieces('MGET', keys, topology.getMany) as Promise<(string | null)[]>),
    slotTag: topology.slotTag,
    shardTags: topology.shardTags,
    subscribe: (channel, subscriber) =>
      topology.subscribe(channel, subscriber).catch((error: unknown) => {
        throw startError('use', target, error);
      }),
    close: topology.close,
  };
}
