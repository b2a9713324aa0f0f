// A sixth of a redirect's time goes into Node's response object. So a ready answer is written to the socket instead.
// Node still parses every request. Where its parser is not as expected here, every answer goes through the response object.
import { STATUS_CODES, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { Socket } from 'node:net';
import type { Answer } from './web';

/** Returns an answer that has no body. If it returns nothing, the listener gets the same request at once. */
export type Shortcut = (request: IncomingMessage) => Answer | undefined;
export type Listener = RequestListener & { shortcut?: Shortcut };

interface HttpSocket extends Socket {
  parser?: { onIncoming?: (request: IncomingMessage, keepAlive: boolean) => number };
  /** Node sets this while a response is unfinished. */
  _httpMessage?: unknown;
}

const INVALID_HEADER_CHARACTER = /[^\t -~\x80-\xff]/;

/** True for a bodyless HTTP/1.1 request, the only kind that can skip Node's response object. */
function isPlain({ httpVersion, headers }: IncomingMessage): boolean {
  const { host, expect, upgrade } = headers;
  const unusual = expect ?? upgrade ?? headers['content-length'] ?? headers['transfer-encoding'];
  return httpVersion === '1.1' && host !== undefined && unusual === undefined;
}

export function installShortcut(server: Server, shortcut: Shortcut): void {
  let [second, ending] = [0, ''];
  // The answers of one turn of the event loop are sent together, as in the fast path.
  const corked: Socket[] = [];
  const uncork = (): void => corked.splice(0).forEach((socket) => socket.uncork());

  function serialize({ status, headers }: Answer): string | undefined {
    const now = Math.floor(Date.now() / 1000);
    if (now !== second)
      [second, ending] = [
        now,
        `Date: ${new Date(now * 1000).toUTCString()}\r\nConnection: keep-alive\r\n\r\n`,
      ];
    let text = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n`;
    for (let at = 0; at < headers.length; at += 2) {
      if (INVALID_HEADER_CHARACTER.test(headers[at + 1] ?? '')) return undefined;
      text += `${headers[at]}: ${headers[at + 1]}\r\n`;
    }
    return text + ending;
  }

  server.on('connection', (socket: HttpSocket) => {
    const { parser } = socket;
    const onIncoming = parser?.onIncoming;
    if (!parser || typeof onIncoming !== 'function') return;
    parser.onIncoming = (request, keepAlive) => {
      // Node parses the rest of a read even after the connection was closed, and would keep a response for each request.
      if (socket.destroyed) return 0;
      // Answers keep their order, and a client that does not read them is left to `oneAtATime`, which stops reading too.
      const isFree = keepAlive && !socket._httpMessage && socket.writable && !socket.writableNeedDrain;
      const answer = isFree && isPlain(request) ? shortcut(request) : undefined;
      if (answer === undefined) return onIncoming(request, keepAlive);
      const text = serialize(answer);
      if (text === undefined) socket.destroy();
      else {
        socket.cork();
        socket.write(text, 'latin1');
        if (corked.push(socket) === 1) setImmediate(uncork);
      }
      return 0;
    };
  });
}
