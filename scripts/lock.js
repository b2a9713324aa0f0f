// The lock is a listening socket, which dies with its process, so a killed set-up leaves nothing to clear by hand.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { realpathSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 250;
const WAIT_MINUTES = 15;
/** These systems have sockets without a file. Elsewhere a killed process leaves its socket's file behind. */
const NAMESPACE = new Map([
  ['linux', '\0'],
  ['win32', '\\\\.\\pipe\\'],
]).get(process.platform);

/** @param {unknown} error */
const codeOf = (error) => /** @type {NodeJS.ErrnoException} */ (error).code;

/** @param {string} path */
async function removeIfAbandoned(path) {
  const socket = connect(path);
  const code = await once(socket, 'connect').catch(codeOf);
  socket.destroy();
  if (code === 'ECONNREFUSED') rmSync(path, { force: true });
}

/**
 * Does the work once no other process on this machine holds the folder's lock.
 * @param {string} folder
 * @param {() => void} work
 */
export async function withLock(folder, work) {
  const name = `shrink-${createHash('sha256').update(realpathSync(folder)).digest('hex').slice(0, 16)}`;
  const path = NAMESPACE ? NAMESPACE + name : join(tmpdir(), name);
  const lock = createServer((socket) => socket.destroy());
  // After any other error there can be no lock here, which is no reason not to start.
  for (let polls = 0; (await once(lock.listen(path), 'listening').catch(codeOf)) === 'EADDRINUSE'; polls++) {
    if (polls === 0) console.error('Waiting for another process that is setting up this folder…');
    if (polls * POLL_MS > WAIT_MINUTES * 60_000) {
      console.error(`It has not finished in ${WAIT_MINUTES} minutes. Stop it, and try again.`);
      process.exit(1);
    }
    if (!NAMESPACE) await removeIfAbandoned(path);
    await sleep(POLL_MS);
  }
  try {
    work();
  } finally {
    lock.close();
  }
}
