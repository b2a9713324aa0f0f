import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Config } from '../platform/config';
import { errorCode, errorText, StartError } from '../platform/errors';

const DRAIN_PATIENCE_MS = 10_000;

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

export async function listen(config: Config, listener: RequestListener): Promise<HttpServer> {
  let draining = false;
  // Idle connections outlast a proxy's usual 60 seconds, so that the proxy is the one to close them.
  const server = createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
    if (draining) response.shouldKeepAlive = false;
    listener(request, response);
  });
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
      draining = true;
      const sweep = setInterval(() => server.closeIdleConnections(), 50);
      const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_PATIENCE_MS);
      await once(server.close(), 'close');
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
