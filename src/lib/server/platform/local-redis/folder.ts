import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, rm, symlink } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { makePrivateFolder } from '../data-folder';
import { errorCode, StartError } from '../errors';

/** A socket's path may have about 100 bytes, and the names in the folder take up to 20. */
const MAX_FOLDER_BYTES = 80;
const ATTEMPTS = 4;
const MAX_PAUSE_MS = 100;

export interface ClaimedFolder {
  /** Leads to the folder, and is short enough for sockets. */
  shortPath: string;
  release(): Promise<void>;
}

export async function isListening(socketPath: string): Promise<boolean> {
  const socket = connect(socketPath);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    // A full backlog: the process is there, but busy or frozen.
    return errorCode(error) === 'EAGAIN';
  } finally {
    socket.destroy();
  }
}

/**
 * Makes this process the only one that uses a folder. The lock is a listening socket, which dies with its
 * process, so a crash leaves nothing to clear by hand. Each claimant listens before it looks for others,
 * so of two that start together at least one sees the other. Both may, so each tries again after a random pause.
 */
export async function claimFolder(folder: string, attempts = ATTEMPTS): Promise<ClaimedFolder> {
  await makePrivateFolder(folder);

  const detour = Buffer.byteLength(folder) > MAX_FOLDER_BYTES ? await mkdtemp('/tmp/shrink-') : null;
  const shortPath = detour === null ? folder : join(detour, 'data');
  if (detour !== null) await symlink(folder, shortPath);

  const own = `${randomBytes(4).toString('hex')}.lock`;
  const lock = createServer((socket) => socket.destroy()).unref();
  await once(lock.listen(join(shortPath, own)), 'listening');
  const release = async (): Promise<void> => {
    await once(lock.close(), 'close');
    if (detour !== null) await rm(detour, { recursive: true, force: true });
  };

  for (const name of await readdir(folder)) {
    if (!name.endsWith('.lock') || name === own) continue;
    if (await isListening(join(shortPath, name))) {
      await release();
      if (attempts > 1)
        return sleep(Math.random() * MAX_PAUSE_MS).then(() => claimFolder(folder, attempts - 1));
      throw new StartError(`Another Shrink is already using ${folder}. Stop it, or set another DATA_DIR.`);
    }
    await rm(join(folder, name), { force: true });
  }
  return { shortPath, release };
}
