import { createClient } from 'redis';

export type RedisTarget = { url: string } | { socketPath: string };

/** One link to Redis, which reconnects by itself and refuses commands while it is down. */
export interface Connection {
  open(): Promise<unknown>;
  /** `key` tells a cluster where the command goes. */
  send(key: string | undefined, args: string[]): Promise<unknown>;
  subscribe(channel: string, onMessage: (message: string) => void): Promise<unknown>;
  close(): void;
}

export interface ConnectionEvents {
  onError(error: unknown): void;
  onReady(): void;
}

/** Names a target for a message, without its password. */
export function describeTarget(target: RedisTarget): string {
  return 'url' in target ? new URL(target.url).host : target.socketPath;
}

export function createConnection(target: RedisTarget, events: ConnectionEvents): Connection {
  const socket = { reconnectStrategy: (attempt: number) => Math.min(50 * (attempt + 1), 500) };
  const client = createClient({
    ...('url' in target
      ? { url: target.url, socket }
      : { socket: { ...socket, path: target.socketPath, tls: false } }),
    RESP: 2,
    disableOfflineQueue: true,
    disableClientInfo: true,
    // Bounds what piles up behind a frozen Redis.
    commandsQueueMaxLength: 50_000,
    // The deadline in redis.ts takes the place of node-redis's timer.
    commandOptions: { timeout: undefined },
  });
  client.on('error', events.onError).on('ready', events.onReady);
  return {
    open: () => client.connect(),
    send: (_key, args) => client.sendCommand(args),
    subscribe: (channel, onMessage) => client.subscribe(channel, onMessage),
    close() {
      if (client.isOpen) client.destroy();
    },
  };
}
