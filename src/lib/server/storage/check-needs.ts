// What would otherwise fail only at the first edit or the first flush of clicks.
import { errorText, StartError } from '../platform/errors';
import findDeniedSource from './find-denied.lua?raw';
import { script } from './redis/redis';
import { shardKeys, type Store } from './store';

const FIND_DENIED = script(findDeniedSource);
/** A digest that Redis cannot know makes `run` use both EVALSHA and EVAL. */
const NOTHING = { source: '#!lua flags=no-writes\nreturn 1', sha: '0'.repeat(40) };

/** Every command that Shrink runs on a key, by the fewest arguments that it takes after the key. */
export const KEY_COMMANDS = [
  'DEL EXISTS GET HGETALL HKEYS HLEN LLEN MGET PERSIST PEXPIRETIME PTTL STRLEN XLEN ZCARD',
  'APPEND EXPIRE HDEL HEXISTS HGET HMGET HSCAN INCRBY LPUSH PEXPIRE PEXPIREAT SET XDEL XPENDING ZMSCORE ZREM ZSCORE',
  'GETRANGE HINCRBY HSET LRANGE LSET LTRIM XACK XRANGE ZADD ZCOUNT ZLEXCOUNT ZRANGE ZREMRANGEBYRANK',
  'XADD',
  'XCLAIM',
].map((names) => names.split(' '));

export const NAMES_A_CLUSTER = 'REDIS_URL names a node of a cluster. Set REDIS_CLUSTER_URLS in its place.';

/**
 * Checks that scripts can run. Outside a cluster, a flush gives one script the keys of many links, which a Redis
 * with slots refuses.
 */
export async function checkScripts({ redis, keys }: Store): Promise<void> {
  const [first, second] = [keys.link('a'), keys.link('b')];
  const together = redis.slotTag(first) === redis.slotTag(second) ? [first, second] : [first];
  try {
    await redis.run(NOTHING, together, []);
  } catch (error) {
    const text = errorText(error);
    if (/^(CROSSSLOT|MOVED|ASK)\b/.test(text)) throw new StartError(NAMES_A_CLUSTER);
    if (!text.includes('Error compiling script')) throw error;
    throw new StartError('Shrink needs Redis 7.0 or later, or Valkey, and this Redis is older.');
  }
}

/** Checks that Redis allows the commands that Shrink needs. It asks every primary, since each has its own users. */
export async function checkCommands(store: Store): Promise<void> {
  const { redis, keys } = store;
  const commands = [
    ...KEY_COMMANDS.flatMap((names, count) =>
      names.map((name) => [name, keys.link('a'), ...Array<string>(count).fill('0')]),
    ),
    ['RENAME', keys.link('a'), keys.link('a')],
    ['XGROUP', 'CREATE', keys.link('a'), '0', '0'],
    ['XREADGROUP', 'GROUP', '0', '0', 'STREAMS', keys.link('a'), '>'],
    ...[keys.changes, keys.blockChanges, keys.domainChanges, keys.workspaceChanges, keys.webhookChanges].map(
      (channel) => ['PUBLISH', channel, ''],
    ),
  ].map((command) => JSON.stringify(command));
  const answers = shardKeys(store).map((key) => redis.run<string[]>(FIND_DENIED, [key], commands));
  const denied = new Set((await Promise.all(answers)).flat());
  if (denied.size > 0) throw new Error(`NOPERM this user cannot run ${[...denied].join(', ')}`);
}
