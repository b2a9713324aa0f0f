import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export type Destination = Awaited<ReturnType<typeof startDestination>>;

const arrivalPage: RequestListener = (_request, response) => {
  response.setHeader('content-type', 'text/html; charset=utf-8');
  response.end(
    '<!doctype html><title>Destination</title><link rel="icon" href="data:,"><h1>Destination</h1>',
  );
};

/** A site on loopback for short links to lead to. Shrink needs ALLOW_PRIVATE_TARGETS to accept it. */
export async function startDestination(respond = arrivalPage) {
  /** The path and query of every request so far. */
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    respond(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
