// The routes and the listener are separate bundles, so they share this state through symbols on the request and socket.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { MINUTE_MS } from '$lib/domain/time';

const BODY_TIMEOUT_MS = 5 * MINUTE_MS;
const SLOW_BODY = Symbol.for('shrink.slowBody');
const BUSY = Symbol.for('shrink.busy');

/** Ends a request whose body takes too long. Node's `requestTimeout` does the same, but cannot exempt one. */
export function limitBodyTime(request: IncomingMessage, timeoutMs = BODY_TIMEOUT_MS): void {
  const { socket } = request;
  const timer = setTimeout(() => request.complete || SLOW_BODY in request || socket.destroy(), timeoutMs);
  function cancel(): void {
    clearTimeout(timer);
    socket.off('close', cancel);
  }
  request.once('end', cancel);
  socket.once('close', cancel);
}

/** Exempts the request from the body timeout. Its connection is still closed if the data stops coming. */
export function allowSlowBody(request: IncomingMessage): void {
  Reflect.set(request, SLOW_BODY, true);
}

/** Marks a connection whose answer the server is still preparing, so that it is not closed as idle. */
export function setBusy(socket: Socket, busy: boolean): void {
  Reflect.set(socket, BUSY, busy);
}

export function isBusy(socket: Socket): boolean {
  return Reflect.get(socket, BUSY) === true;
}
