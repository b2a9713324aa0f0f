import { hash } from 'node:crypto';
import { ErrorReply } from 'redis';
import { errorText, Outage, StartError } from '../platform/errors';
import type { Log } from '../platform/log';
import { createConnection, describeTarget, type Connection, type RedisTarget } from './connection';

/** A request stops at its first failed command, so it gets its 503 within two seconds. */
const DEADLINE_MS = 1500;
const CONNECT_DEADLINE_MS = 5000;
/** Replies with which a running Redis says "not now". Any other error reply is a bug of ours. */
const NOT_NOW = /^(LOADING|READONLY|OOM|BUSY|MISCONF|MASTERDOWN|CLUSTERDOWN|TRYAGAIN|NOREPLICAS|NOAUTH)\b/;

export interface Script {
  source: string;
  sha: string;
}

export interface Subscriber {
  onMessage(message: string): void;
  /** Messages may have been missed. */
  onGap(): void;
}

/** Every call answers within the deadline, or throws an `Outage`. Replies are in RESP2 form. */
export interface Redis {
  command<T>(name: string, key: string, ...args: string[]): Promise<T>;
  /** For a command that names no key. */
  serverCommand<T>(...args: string[]): Promise<T>;
  run<T>(script: Script, keys: string[], args: string[]): Promise<T>;
  getMany(keys: string[]): Promise<(string | null)[]>;
  /** Keys with the same slot tag may go into one script, together with a key that has it as its hash tag. */
  slotTag(key: string): string;
  subscribe(channel: string, subscriber: Subscriber): Promise<void>;
  close(): void;
}

export function script(source: string): Script {
  return { source, sha: hash('sha1', source) };
}

function withDeadline<T>(reply: Promise<unknown>, deadlineMs: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const expire = (): void => reject(new Outage(`no answer in ${deadlineMs} ms`));
    // If this process was the slow one, the reply is waiting: the poll before the immediate reads it.
    const timer = setTimeout(() => setImmediate(expire), deadlineMs);
    reply.then(
      (value) => {
        clearTimeout(timer);
        resolve(value as T);
      },
      (error: unknown) => {
        clearTimeout(timer);
        const isBug = error instanceof ErrorReply && !NOT_NOW.test(error.message);
        reject(isBug ? error : new Outage(errorText(error), { cause: error }));
      },
    );
  });
}

/** Fails at the first error, which at start means a wrong setting. Later errors are waited out. */
async function open(target: RedisTarget, log: Log, onChange: () => void = () => {}): Promise<Connection> {
  let state: 'opening' | 'up' | 'down' = 'opening';
  let refuse: (error: unknown) => void;
  const refusal = new Promise((_resolve, reject) => (refuse = reject));
  const connection = createConnection(target, {
    onError(error) {
      if (state === 'opening') return refuse(error);
      if (state === 'down') return;
      state = 'down';
      log.error(`Lost a connection to Redis: ${errorText(error)}`);
      onChange();
    },
    onReady() {
      if (state === 'down') log.info('Connected to Redis again.');
      state = 'up';
      onChange();
    },
  });
  try {
    await withDeadline(Promise.race([connection.open(), refusal]), CONNECT_DEADLINE_MS);
    return connection;
  } catch (error) {
    connection.close();
    throw new StartError(
      `Cannot reach Redis at ${describeTarget(target)} (${errorText(error)}). Check REDIS_URL.`,
    );
  }
}

export async function connectRedis(target: RedisTarget, log: Log): Promise<Redis> {
  const main = await open(target, log);
  const connections = [main];
  const send = <T>(key: string | undefined, args: string[]): Promise<T> =>
    withDeadline(main.send(key, args), DEADLINE_MS);

  return {
    command: (name, key, ...args) => send(key, [name, key, ...args]),
    serverCommand: (...args) => send(undefined, args),
    async run({ source, sha }, keys, args) {
      const rest = [String(keys.length), ...keys, ...args];
      try {
        return await send(keys[0], ['EVALSHA', sha, ...rest]);
      } catch (error) {
        if (!errorText(error).startsWith('NOSCRIPT')) throw error;
        return send(keys[0], ['EVAL', source, ...rest]);
      }
    },
    getMany: async (keys) => (keys.length === 0 ? [] : send(keys[0], ['MGET', ...keys])),
    slotTag: () => 'all',
    async subscribe(channel, { onMessage, onGap }) {
      const listener = await open(target, log, onGap);
      connections.push(listener);
      await withDeadline(listener.subscribe(channel, onMessage), CONNECT_DEADLINE_MS);
    },
    close: () => connections.forEach((connection) => connection.close()),
  };
}
