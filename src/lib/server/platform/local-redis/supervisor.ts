import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Program } from './debian';
import { errorText, StartError } from '../errors';
import { say, type Log } from '../log';
import { claimFolder, isListening } from './folder';
import { redisProgram } from './program';
import { cutTornWrite, endsTorn } from './torn-write';
import type { Config } from '../settings/config';
import { fittingMemory } from './memory';

export interface LocalRedis {
  socketPath: string;
  stop(): Promise<void>;
}

interface Launch {
  program: Program;
  folder: string;
  socketPath: string;
  /** 0 for no limit. */
  maxBytes: number;
}

const POLL_MS = 10;
const LOADING_NOTICE_MS = 1000;
/** Doubles with each start that fails. */
const RESTART_DELAY_MS = 500;
const MAX_RESTART_DELAY_MS = 8000;
const ORPHAN_TIMEOUT_MS = 15_000;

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
  // Redis keeps no copy of what it cuts, and takes a damaged length in the middle for the file's end.
  'aof-load-truncated': 'no',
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
      if (waitedMs > ORPHAN_TIMEOUT_MS) {
        throw new StartError(`An earlier Redis does not stop. End the process named in ${folder}/redis.pid.`);
      }
      await sleep(100);
    }
  } finally {
    socket.destroy();
  }
}

/** Redis listens before it reads its files, and may yet fail on them. */
async function hasLoaded(socketPath: string): Promise<boolean> {
  const socket = connect(socketPath);
  const reply = await new Promise((resolve) => {
    socket.on('data', resolve).on('error', resolve).on('close', resolve).write('PING\r\n');
  });
  socket.destroy();
  return String(reply).startsWith('+PONG');
}

/** Starts Redis and waits until it has loaded its data. Returns null if it exits before that. */
async function run({ program, folder, socketPath, maxBytes }: Launch): Promise<ChildProcess | null> {
  const args = Object.entries({ ...REDIS_SETTINGS, maxmemory: String(maxBytes) }).flatMap(([name, value]) => [
    `--${name}`,
    value,
  ]);
  // Detached, because Ctrl-C signals the whole process group and Redis must outlive the last flush.
  const child = spawn(program.path, args, { cwd: folder, env: program.env, detached: true, stdio: 'ignore' });
  await once(child, 'spawn');
  const notice = setTimeout(say, LOADING_NOTICE_MS, 'Redis is loading its data…');
  while (isRunning(child) && !(await hasLoaded(socketPath))) await sleep(POLL_MS);
  clearTimeout(notice);
  return isRunning(child) ? child : null;
}

async function launch(how: Launch, log: Log): Promise<ChildProcess> {
  const { folder } = how;
  if (await endsTorn(folder)) await cutTornWrite(folder, log);
  let child = await run(how);
  if (child === null && (await cutTornWrite(folder, log))) child = await run(how);
  if (child !== null) return child;
  const logFile = join(folder, REDIS_SETTINGS.logfile);
  const lastLine = (await readFile(logFile, 'utf8').catch(() => '')).trim().split('\n').at(-1);
  throw new StartError(`The local Redis did not start. ${logFile} ends with: ${lastLine || 'nothing'}`);
}

/** Starts a Redis of our own in DATA_DIR, and starts it again whenever it dies. */
export async function startLocalRedis(
  { DATA_DIR, WORKERS, LOCAL_REDIS_MEMORY }: Pick<Config, 'DATA_DIR' | 'WORKERS' | 'LOCAL_REDIS_MEMORY'>,
  log: Log,
): Promise<LocalRedis> {
  const program = await redisProgram();
  const folder = join(DATA_DIR, 'redis');
  const claim = await claimFolder(folder);
  const socketPath = join(claim.shortPath, REDIS_SETTINGS.unixsocket);
  const how = { program, folder, socketPath, maxBytes: LOCAL_REDIS_MEMORY ?? fittingMemory(WORKERS) };
  let child: ChildProcess;
  try {
    await stopOrphan(socketPath, folder);
    child = await launch(how, log);
  } catch (error) {
    await claim.release();
    throw error;
  }

  function stopChild(): void {
    child.kill('SIGTERM');
    // A frozen process would never see it.
    child.kill('SIGCONT');
  }

  const stopping = new AbortController();
  const { signal } = stopping;
  async function supervise(): Promise<void> {
    for (let delayMs = RESTART_DELAY_MS; ;) {
      if (isRunning(child)) {
        if (signal.aborted) stopChild();
        await once(child, 'exit');
      }
      if (signal.aborted) return;
      log.error('The local Redis has stopped. Starting it again.');
      if (!(await sleep(delayMs, true, { signal }).catch(() => false))) return;
      try {
        child = await launch(how, log);
        delayMs = RESTART_DELAY_MS;
      } catch (error) {
        log.error(errorText(error));
        delayMs = Math.min(2 * delayMs, MAX_RESTART_DELAY_MS);
      }
    }
  }
  const supervision = supervise();
  // An exit without a stop, such as the dev server's, takes Redis along.
  process.on('exit', stopChild);

  return {
    socketPath,
    async stop() {
      stopping.abort();
      stopChild();
      await supervision;
      process.off('exit', stopChild);
      await claim.release();
    },
  };
}
