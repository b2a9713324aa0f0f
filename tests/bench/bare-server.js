// The ceiling: a redirect with no look-up and no counting. Plain JavaScript, so that no loader adds memory.
import { createServer } from 'node:http';

const headers = {
  location: process.argv[2],
  'cache-control': 'private, no-store',
  'content-length': '0',
  'access-control-allow-origin': '*',
};
const server = createServer((_request, response) => response.writeHead(302, headers).end());
server.listen(0, '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Bare node:http is running at http://127.0.0.1:${port}`);
});
