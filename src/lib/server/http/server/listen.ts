import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { Server as NetServer, type AddressInfo, type Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Config } from '../../platform/settings/config';
import { errorCode, errorText, StartError } from '../../platform/errors';
import { isBusy, limitBodyTime } from './timeouts';
import { oneAtATime } from './pipelining';
import { installShortcut, type Listener } from './shortcut';

const DRAIN_TIMEOUT_MS = 10_000;
/** A draining server closes its idle connections once no request has come for this long. */
const DRAIN_QUIET_MS = 500;
const BACKLOG_TIMEOUT_MS = 1000;
/** A request or an answer that has stalled for this long is ended. */
const SILENCE_MS = 130_000;
/**
 * An idle connection is closed after this many times `SILENCE_MS`, which is over 17 minutes. Load balancers keep one
 * for up to 15, and must be the ones to close it.
 */
const IDLE_INTERVALS = 8;
/** `closeSilentConnections` and `limitBodyTime` replace the two timeouts that are off. */
const TIMEOUTS = { headersTimeout: 60_000, keepAliveTimeout: 0, requestTimeout: 0 };

export interface HttpServer {
  url: string;
  /** Takes no more connections, and resolves when the open requests have been answered. */
  drain(): Promise<void>;
}

function listenError(error: unknown, { HOST, PORT }: Config): StartError {
  const code = errorCode(error);
  if (code === 'EADDRINUSE')
    return new StartError(`Port ${PORT} is taken. Stop what uses it, or set PORT to another.`);
  if (code === 'EACCES')
    return new StartError(`This user may not listen on port ${PORT}. Set PORT to 1024 or above.`);
  return new StartError(
    `Cannot listen on ${HOST} (${errorText(error)}). Set HOST to an address of this machine.`,
  );
}

/** Node sets `_httpMessage` while a response is unfinished. Tracking that here would cost every redirect a listener. */
function isBetweenRequests(socket: Socket): boolean {
  return socket.bytesWritten > 0 && !Reflect.get(socket, '_httpMessage');
}

/**
 * Closes connections on which nothing has moved for a whole interval, or for several between requests. Node's
 * `keepAliveTimeout` would set and clear a timer for every request. Returns the function that stops it.
 */
export function closeSilentConnections(server: Server, intervalMs = SILENCE_MS): () => void {
  const traffic = new Map<Socket, { bytes: number; silences: number }>();
  server.on('connection', (socket) => {
    traffic.set(socket, { bytes: -1, silences: 0 });
    socket.on('close', () => traffic.delete(socket));
  });
  const timer = setInterval(() => {
    for (const [socket, seen] of traffic) {
      const bytes = socket.bytesRead + socket.bytesWritten;
      seen.silences = bytes === seen.bytes && !isBusy(socket) ? seen.silences + 1 : 0;
      seen.bytes = bytes;
      if (seen.silences >= (isBetweenRequests(socket) ? IDLE_INTERVALS : 1)) socket.destroy();
    }
  }, intervalMs).unref();
  return () => clearInterval(timer);
}

function hasBody({ headers }: IncomingMessage): boolean {
  return headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined;
}

function prepareBody(request: IncomingMessage, response: ServerResponse): void {
  limitBodyTime(request);
  // SvelteKit drops a body that has no type.
  request.headers['content-type'] ||= 'application/octet-stream';
  // It also stops reading one that nobody asks for, which would hold up the connection's next request.
  response.once('finish', () => request.removeAllListeners('data').resume());
}

/**
 * Waits for a brief turn of the event loop that brings no connection. Closing the port resets those that the
 * system has accepted and Node has not, and a client may have sent its request on one already.
 */
async function acceptBacklog(server: Server): Promise<void> {
  let arrivals = 0;
  const count = (): number => arrivals++;
  server.on('connection', count);
  await nextTurn();
  for (const giveUpAt = performance.now() + BACKLOG_TIMEOUT_MS; performance.now() < giveUpAt;) {
    const [before, startedAt] = [arrivals, performance.now()];
    await nextTurn();
    if (arrivals === before && performance.now() - startedAt < 1) break;
  }
  server.off('connection', count);
}

export async function listen(config: Config, listener: Listener): Promise<HttpServer> {
  let draining = false;
  let isQuiet = false;
  const serve = oneAtATime((request, response) => {
    if (hasBody(request)) prepareBody(request, response);
    if (draining) {
      response.shouldKeepAlive = false;
      isQuiet = false;
    }
    listener(request, response);
  });
  const server = createServer(TIMEOUTS, serve);
  const { shortcut } = listener;
  installShortcut(server, (request) => (draining ? undefined : shortcut?.(request)));
  const stopSweeping = closeSilentConnections(server);
  try {
    await once(server.listen({ host: config.HOST, port: config.PORT, backlog: 4096 }), 'listening');
  } catch (error) {
    throw listenError(error, config);
  }

  const { address, family, port } = server.address() as AddressInfo;
  const everywhere = address === '0.0.0.0' || address === '::';
  const host = everywhere ? 'localhost' : family === 'IPv6' ? `[${address}]` : address;
  return {
    url: `http://${host}:${port}`,
    async drain() {
      await acceptBacklog(server);
      // Not `server.close()`, which closes idle connections at once. A proxy may be sending a POST on one, and
      // cannot repeat it. So each gets to carry one more request, whose answer says that it is the last.
      NetServer.prototype.close.call(server);
      draining = true;
      stopSweeping();
      isQuiet = true;
      const closeIfQuiet = (): void => {
        if (isQuiet) server.closeIdleConnections();
        isQuiet = true;
      };
      // The poll before the immediate reads the requests that are waiting.
      const sweep = setInterval(() => setImmediate(closeIfQuiet), DRAIN_QUIET_MS);
      const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_TIMEOUT_MS);
      await once(server, 'close');
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
