import { isIP } from 'node:net';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import { ErrorReply, RedisClient, type RedisClientOptions } from 'redis';
import { errorText, Outage } from '../../platform/errors';

const TICK_MS = 250;
/** A command that is unanswered for this many whole ticks ends its connection: after 1.5 seconds at most. */
const SILENT_TICKS = 5;
const HEARTBEAT_TICKS = 4;
/** A name or a proxy may lead to a new primary by now, so a read-only server is dialled again this often. */
const READ_ONLY_TICKS = 20;
const CONNECT_DEADLINE_MS = 5000;
const MAX_REDIAL_MS = 500;
/** Replies with which a running Redis says "not now". Any other error reply is a bug of ours. */
const NOT_NOW =
  /^(LOADING|READONLY|OOM|BUSY|MISCONF|MASTERDOWN|CLUSTERDOWN|TRYAGAIN|NOREPLICAS|NOAUTH|UNBLOCKED)\b/;
export const WRONG_PASSWORD = /^(NOAUTH|WRONGPASS|ERR AUTH)/;
/** The message of the `Outage` for a command that came before the first attempt to connect had ended. */
export const OPENING = 'still connecting';

export interface Access {
  username?: string;
  password?: string;
  pems?: { ca?: string; cert?: string; key?: string };
}

export interface Endpoint extends Access {
  host: string;
  port: number;
  isTls: boolean;
  database: number;
  /** The names in the settings that led here. A node that is announced by address may show a certificate for one. */
  certifiedAs?: string[];
}

export type Address = Endpoint | { socketPath: string };

export type RedisTarget =
  | { socketPath: string }
  | (Access & ({ url: string } | { clusterUrls: string[] } | { sentinelUrls: string[]; name: string }));

/** One link to one server. It replaces a socket that breaks or falls silent, and refuses commands meanwhile. */
export interface Connection {
  /** The outcome of the first attempt. Attempts go on either way, until `close`. */
  opened: Promise<void>;
  isUp(): boolean;
  /** Throws an `Outage`, or the error with which Redis refused. A command is never sent twice. */
  send(args: string[]): Promise<unknown>;
  redial(reason: unknown): void;
  close(): void;
}

export interface ConnectionOptions {
  /** Counts a replica as down. */
  needsPrimary?: boolean;
  subscription?: { channel: string; onMessage(message: string): void };
  onUp?(): void;
  /** Also called for each attempt that fails. */
  onDown?(error: unknown): void;
}

type Client = ReturnType<typeof clientFrom>;

interface Watched {
  send: Connection['send'];
  stop(): void;
}

export function nameOf(address: Address): string {
  return 'socketPath' in address ? address.socketPath : `${address.host}:${address.port}`;
}

export function withDeadline<T>(work: Promise<T>, deadlineMs: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const expire = (): void => reject(new Outage(`no answer in ${Math.round(deadlineMs)} ms`));
    // If this process was the slow one, the reply is waiting: the poll before the immediate reads it.
    const timer = setTimeout(() => setImmediate(expire), deadlineMs);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function socketOptions(address: Address): RedisClientOptions['socket'] {
  if ('socketPath' in address) return { path: address.socketPath, tls: false };
  const { host, port, isTls, pems, certifiedAs = [] } = address;
  if (!isTls) return { host, port, tls: false };
  if (!isIP(host)) return { host, port, tls: true, servername: host, ...pems };
  const checkIdentity = (_host: string, certificate: PeerCertificate): Error | undefined =>
    certifiedAs.some((name) => !checkServerIdentity(name, certificate))
      ? undefined
      : checkServerIdentity(host, certificate);
  return { host, port, tls: true, checkServerIdentity: checkIdentity, ...pems };
}

/** In `redis://word@host` the word is a password, as redis-cli takes it, or else a user who needs none. */
function waysIn(address: Address): [Address, ...Address[]] {
  if ('socketPath' in address || !address.username || address.password) return [address];
  return [{ ...address, username: undefined, password: address.username }, address];
}

/** `createClient` builds a class for each new address, which stalls the process for tens of milliseconds. */
const clientFrom = RedisClient.factory({ RESP: 2 });

function newClient(address: Address): Client {
  const { username, password, database }: Partial<Endpoint> = 'socketPath' in address ? {} : address;
  const options = {
    socket: { ...socketOptions(address), reconnectStrategy: false as const },
    username,
    password,
    database,
    RESP: 2,
    disableOfflineQueue: true,
    disableClientInfo: true,
    // Bounds what piles up behind a frozen Redis.
    commandsQueueMaxLength: 50_000,
    // One watch over the whole connection takes the place of node-redis's timer for each command.
    commandOptions: { timeout: undefined },
  };
  return clientFrom(options);
}

/** Passes if the server lets us in and answers, be it with "not now". */
async function probe(send: Connection['send'], needsPrimary: boolean): Promise<void> {
  try {
    // Unlike ROLE, HELLO needs no permission.
    const reply = await send([needsPrimary ? 'HELLO' : 'PING']);
    if (Array.isArray(reply) && reply[reply.indexOf('role') + 1] === 'replica') {
      throw new Outage('it is a replica now');
    }
  } catch (error) {
    const text = errorText(error);
    if (!NOT_NOW.test(text) || text.startsWith('NOAUTH')) throw error;
  }
}

/** Commands on a client that is ready. Replies come in order, so two counters show how long the oldest has waited. */
function watch(client: Client, needsPrimary: boolean, fail: (error: unknown) => void): Watched {
  const sentByTick: number[] = [];
  let [sent, settled, ticks, isReadOnly] = [0, 0, 0, false];

  function onReply(reply: unknown): unknown {
    settled++;
    return reply;
  }
  function onError(error: unknown): never {
    settled++;
    if (error instanceof ErrorReply && !NOT_NOW.test(error.message)) throw error;
    isReadOnly ||= errorText(error).startsWith('READONLY');
    throw new Outage(errorText(error), { cause: error });
  }
  function send(args: string[]): Promise<unknown> {
    sent++;
    return client.sendCommand(args).then(onReply, onError);
  }
  function tick(): void {
    const due = sentByTick.push(sent) > SILENT_TICKS ? (sentByTick.shift() ?? 0) : 0;
    if (settled < due) setImmediate(() => settled < due && fail(new Outage('it does not answer')));
    if (++ticks % READ_ONLY_TICKS === 0 && isReadOnly) fail(new Outage('READONLY: it takes no writes'));
    else if (ticks % HEARTBEAT_TICKS === 0) probe(send, needsPrimary).catch(fail);
  }
  const timer = setInterval(tick, TICK_MS);
  return { send, stop: () => clearInterval(timer) };
}

export function createConnection(address: Address, options: ConnectionOptions = {}): Connection {
  const { needsPrimary = false, subscription } = options;
  let client: Client | null = null;
  let watched: Watched | null = null;
  let redialTimer: NodeJS.Timeout | undefined;
  let failures = 0;
  let whyDown = OPENING;
  let first: { resolve(): void; reject(error: unknown): void };
  const opened = new Promise<void>((resolve, reject) => (first = { resolve, reject }));
  opened.catch(() => {});

  function hangUp(reason: unknown): void {
    const old = client;
    watched?.stop();
    clearTimeout(redialTimer);
    client = watched = null;
    whyDown = errorText(reason);
    first.reject(reason);
    // This also fails every command that is waiting.
    if (old?.isOpen) old.destroy();
  }

  function redial(reason: unknown): void {
    if (client === null) return;
    hangUp(reason);
    redialTimer = setTimeout(dial, Math.min(50 * failures++, MAX_REDIAL_MS));
    options.onDown?.(reason);
  }

  async function greet(fresh: Client): Promise<void> {
    await fresh.connect();
    // The kernel accepts connections for a frozen Redis too, so only an answer counts.
    await probe((args) => fresh.sendCommand(args), needsPrimary);
    if (subscription) await fresh.subscribe(subscription.channel, subscription.onMessage);
  }

  function dial([way, nextWay] = waysIn(address)): void {
    const fresh = (client = newClient(way));
    function fail(error: unknown): void {
      if (client !== fresh) return;
      if (nextWay === undefined || watched || !WRONG_PASSWORD.test(errorText(error))) return redial(error);
      dial([nextWay]);
      if (fresh.isOpen) fresh.destroy();
    }
    fresh.on('error', fail);
    withDeadline(greet(fresh), CONNECT_DEADLINE_MS).then(() => {
      if (client !== fresh) return;
      watched = watch(fresh, needsPrimary, fail);
      failures = 0;
      first.resolve();
      options.onUp?.();
    }, fail);
  }

  dial();
  return {
    opened,
    isUp: () => watched !== null,
    send: (args) => (watched ? watched.send(args) : Promise.reject(new Outage(whyDown))),
    redial,
    close: () => hangUp(new Outage('the connection is closed')),
  };
}
