import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Program } from '../debian';
import { errorText, StartError } from '../errors';
import type { Log } from '../log';
import { claimFolder, isListening } from './folder';
import { redisProgram } from './program';

export interface LocalRedis {
  socketPath: string;
  stop(): Promise<void>;
}

const POLL_MS = 10;
const RESTART_DELAY_MS = 500;
const ORPHAN_PATIENCE_MS = 15_000;

/** Paths are relative to the folder, which keeps the socket's short. */
const REDIS_SETTINGS = {
  port: '0',
  unixsocket: 'redis.sock',
  unixsocketperm: '600',
  pidfile: 'redis.pid',
  logfile: 'redis.log',
  loglevel: 'warning',
  appendonly: 'yes',
  appendfsync: 'always',
  save: '',
  'maxmemory-policy': 'noeviction',
};

function isRunning(child: ChildProcess): boolean {
  return child.pid !== undefined && child.exitCode === null && child.signalCode === null;
}

/** Ends the Redis that a crashed run left behind, so that the next one is this process's child. */
async function stopOrphan(socketPath: string, folder: string): Promise<void> {
  if (!(await isListening(socketPath))) return;
  const socket = connect(socketPath).on('error', () => {});
  socket.write('SHUTDOWN\r\n');
  try {
    for (let waitedMs = 0; await isListening(socketPath); waitedMs += 100) {
      if (waitedMs > ORPHAN_PATIENCE_MS) {
        throw new StartError(`An earlier Redis does not stop. End the process named in ${folder}/redis.pid.`);
      }
      await sleep(100);
    }
  } finally {
    socket.destroy();
  }
}

async function launch(program: Program, folder: string, socketPath: string): Promise<ChildProcess> {
  const args = Object.entries(REDIS_SETTINGS).flatMap(([name, value]) => [`--${name}`, value]);
  // Detached, because Ctrl-C signals the whole process group and Redis must outlive the last flush.
  const child = spawn(program.path, args, { cwd: folder, env: program.env, detached: true, stdio: 'ignore' });
  await once(child, 'spawn');
  while (isRunning(child)) {
    if (await isListening(socketPath)) return child;
    await sleep(POLL_MS);
  }
  const logFile = join(folder, REDIS_SETTINGS.logfile);
  const lastLine = (await readFile(logFile, 'utf8').catch(() => '')).trim().split('\n').at(-1);
  throw new StartError(`The local Redis did not start. ${logFile} ends with: ${lastLine || 'nothing'}`);
}

/** Starts a Redis of our own in `dataDir`, and starts it again whenever it dies. */
export async function startLocalRedis(dataDir: string, log: Log): Promise<LocalRedis> {
  const program = await redisProgram();
  const folder = join(dataDir, 'redis');
  const claim = await claimFolder(folder);
  const socketPath = join(claim.shortPath, REDIS_SETTINGS.unixsocket);
  let child: ChildProcess;
  try {
    await stopOrphan(socketPath, folder);
    child = await launch(program, folder, socketPath);
  } catch (error) {
    await claim.release();
    throw error;
  }

  let stopping = false;
  async function supervise(): Promise<void> {
    for (;;) {
      if (isRunning(child)) {
        if (stopping) child.kill('SIGTERM');
        await once(child, 'exit');
      }
      if (stopping) return;
      log.error('The local Redis has stopped. Starting it again.');
      await sleep(RESTART_DELAY_MS);
      try {
        child = await launch(program, folder, socketPath);
      } catch (error) {
        log.error(errorText(error));
      }
    }
  }
  const supervision = supervise();
  // An exit without a stop, such as the dev server's, takes Redis along.
  const stopChild = (): void => void child.kill('SIGTERM');
  process.on('exit', stopChild);

  return {
    socketPath,
    async stop() {
      stopping = true;
      stopChild();
      await supervision;
      process.off('exit', stopChild);
      await claim.release();
    },
  };
}
