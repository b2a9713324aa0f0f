// Node starts every pipelined request at once, and stops reading only when finished answers pile up. Ours are written
// later than their requests are parsed, so a client that reads nothing could make the server hold any number of them.
import type { RequestListener } from 'node:http';
import type { Socket } from 'node:net';

/** Node parses all that one read brings, which can be 2,400 requests. So the process as a whole needs a limit too. */
const MAX_WAITING = 10_000;
/** A connection with fewer requests waiting than this is never closed for that limit. */
const ALWAYS_ALLOWED = 32;

/** Starts a connection's request when the one before it is answered, and reads no more from it while any waits. */
export function oneAtATime(listener: RequestListener): RequestListener {
  const backlogs = new WeakMap<Socket, { waiting: number }>();
  let allWaiting = 0;

  function watch(socket: Socket): { waiting: number } {
    const backlog = { waiting: 0 };
    backlogs.set(socket, backlog);
    // Node resumes a socket at the end of each request that it parses.
    socket.on('resume', () => backlog.waiting > 0 && socket.pause());
    socket.once('close', () => (allWaiting -= backlog.waiting));
    return backlog;
  }

  return (request, response) => {
    // A response gets its socket when the earlier ones have been sent.
    if (response.socket !== null) return listener(request, response);
    const { socket } = request;
    const backlog = backlogs.get(socket) ?? watch(socket);
    if (allWaiting >= MAX_WAITING && backlog.waiting >= ALWAYS_ALLOWED) return void socket.destroy();
    allWaiting++;
    if (++backlog.waiting === 1) socket.pause();
    response.once('socket', () => {
      if (socket.destroyed) return;
      allWaiting--;
      if (--backlog.waiting === 0) socket.resume();
      // Node is still handing the socket over, and would finish a response twice if it ended now.
      process.nextTick(listener, request, response);
    });
  };
}
