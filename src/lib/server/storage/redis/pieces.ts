/** ElastiCache Serverless takes 3,999 arguments in a command. This number is even, so no pair is cut. */
const MAX_ITEMS = 3000;
/** The commands that take a list, and do to a part of it what they do to the whole. */
const TAKES_A_LIST = new Set(['MGET', 'HMGET', 'HSET', 'HDEL', 'ZADD', 'ZREM', 'ZMSCORE']);

/** Sends a long list as several commands, and joins their replies. Such a list is not written atomically. */
export function inPieces<T>(name: string, args: string[], send: (args: string[]) => Promise<T>): Promise<T> {
  if (args.length <= MAX_ITEMS || !TAKES_A_LIST.has(name)) return send(args);
  const flags =
    name === 'ZADD'
      ? args.slice(
          0,
          args.findIndex((arg) => !/^(NX|XX|GT|LT|CH)$/.test(arg)),
        )
      : [];
  const replies: Promise<T>[] = [];
  for (let first = flags.length; first < args.length; first += MAX_ITEMS)
    replies.push(send([...flags, ...args.slice(first, first + MAX_ITEMS)]));
  return Promise.all(replies).then(
    (all) => (Array.isArray(all[0]) ? all.flat() : all.reduce((sum, count) => sum + Number(count), 0)) as T,
  );
}
