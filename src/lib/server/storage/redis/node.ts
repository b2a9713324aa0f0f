import { errorText } from '../../platform/errors';
import type { Log } from '../../platform/log';
import { createConnection, nameOf, type Address, type Connection } from './connection';

export interface Subscriber {
  /** A message may come more than once. */
  onMessage(message: string): void;
  /** Messages may have been missed. */
  onGap(): void;
}

/** One Redis server: a connection for commands, and one for each subscription. */
export interface RedisNode extends Pick<Connection, 'opened' | 'isUp' | 'send' | 'close'> {
  name: string;
  /** Settles with the first attempt, and keeps trying either way. */
  subscribe(channel: string, subscriber: Subscriber): Promise<void>;
}

/** What a single server, Sentinel and Cluster each provide. */
export interface Topology {
  /** `key` tells a cluster where the command goes. */
  send(key: string, args: string[]): Promise<unknown>;
  primaries(): RedisNode[];
  getMany(keys: string[]): Promise<unknown>;
  slotTag(key: string): string;
  shardTags(): string[];
  subscribe: RedisNode['subscribe'];
  close(): void;
}

export function createNode(address: Address, log: Log, needsPrimary = false): RedisNode {
  const listeners: Connection[] = [];

  /** One line for each loss and each return, however many attempts lie between. */
  function reporter(what: string): { up(): void; down(error: unknown): void } {
    let state: 'opening' | 'up' | 'down' = 'opening';
    return {
      up() {
        if (state === 'down') log.info(`Connected to Redis again (${what} at ${nameOf(address)}).`);
        state = 'up';
      },
      down(error) {
        if (state !== 'up') return;
        state = 'down';
        log.error(`Lost a connection to Redis (${what} at ${nameOf(address)}): ${errorText(error)}`);
      },
    };
  }

  const report = reporter('commands');
  const main = createConnection(address, {
    needsPrimary,
    onUp: report.up,
    onDown(error) {
      report.down(error);
      // A subscriber writes nothing, so it would never notice that its server was demoted.
      if (errorText(error).startsWith('READONLY')) for (const listener of listeners) listener.redial(error);
    },
  });

  return {
    name: nameOf(address),
    opened: main.opened,
    isUp: main.isUp,
    send: main.send,
    subscribe(channel, { onMessage, onGap }) {
      const { up, down } = reporter(channel);
      const listener = createConnection(address, {
        subscription: { channel, onMessage },
        onUp() {
          up();
          onGap();
        },
        onDown(error) {
          down(error);
          onGap();
        },
      });
      listeners.push(listener);
      return listener.opened;
    },
    close: () => [main, ...listeners].forEach((connection) => connection.close()),
  };
}

/** The part of a topology that is the same wherever one primary holds every key. */
export function onePrimary(primary: () => RedisNode): Omit<Topology, 'subscribe' | 'close'> {
  return {
    send: (_key, args) => primary().send(args),
    primaries: () => [primary()],
    getMany: (keys) => primary().send(['MGET', ...keys]),
    slotTag: () => 'all',
    shardTags: () => ['all'],
  };
}

export function openSingle(address: Address, log: Log): Topology {
  const node = createNode(address, log);
  return { ...onePrimary(() => node), subscribe: node.subscribe, close: node.close };
}

/** As `Promise.any`, but it fails with the first one's error, which an operator can read. */
export function firstToSucceed<T>(attempts: Promise<T>[]): Promise<T> {
  return Promise.any(attempts).catch((error: AggregateError) => Promise.reject(error.errors[0]));
}

/** Runs `work` again and again, with a pause between runs, and ignores its failures. Returns what stops it. */
export function poll(work: () => Promise<void>, pauseMs: number): () => void {
  let isStopped = false;
  const timer = setTimeout(async () => {
    await work().catch(() => {});
    if (!isStopped) timer.refresh();
  }, pauseMs);
  return () => {
    isStopped = true;
    clearTimeout(timer);
  };
}
