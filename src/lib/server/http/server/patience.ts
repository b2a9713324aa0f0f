// The routes and the listener are two bundles, so they meet on marks that the request and its socket carry.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { MINUTE_MS } from '$lib/domain/time';

const BODY_PATIENCE_MS = 5 * MINUTE_MS;
const SLOW_BODY = Symbol.for('shrink.slowBody');
const AT_WORK = Symbol.for('shrink.atWork');

/** Ends a request whose body takes too long. Node's `requestTimeout` does the same, but makes no exception. */
export function limitBodyTime(request: IncomingMessage, patienceMs = BODY_PATIENCE_MS): void {
  const { socket } = request;
  const timer = setTimeout(() => request.complete || SLOW_BODY in request || socket.destroy(), patienceMs);
  function forget(): void {
    clearTimeout(timer);
    socket.off('close', forget);
  }
  request.once('end', forget);
  socket.once('close', forget);
}

/** This body may take any time, as long as it keeps moving. */
export function allowSlowBody(request: IncomingMessage): void {
  Reflect.set(request, SLOW_BODY, true);
}

/** While the server works on an answer, the connection's silence is not the client's doing. */
export function setAtWork(socket: Socket, isWorking: boolean): void {
  Reflect.set(socket, AT_WORK, isWorking);
}

export function isAtWork(socket: Socket): boolean {
  return Reflect.get(socket, AT_WORK) === true;
}
