import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const SAMPLE_MS = 200;
const TICKS_PER_SECOND = 100;

/** What a scenario is given to set itself up. */
export interface Context {
  /** Empty, and removed after the run. */
  folder: string;
  signal: AbortSignal;
  /** Registers work for the end of the run, however it ends. */
  defer(cleanUp: () => Promise<unknown>): void;
}

/** Runs a Node program until the run ends. It inherits no setting, so it cannot reach the user's Redis. */
export async function startServer(
  { folder, signal, defer }: Context,
  args: string[],
  settings: Record<string, string> = {},
): Promise<{ url: URL; pid: number }> {
  signal.throwIfAborted();
  const { PATH, HOME, XDG_CACHE_HOME, NODE_OPTIONS } = process.env;
  const env = { PATH, HOME, XDG_CACHE_HOME, NODE_OPTIONS, ...settings };
  const child = spawn(process.execPath, args, { cwd: folder, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = new Promise((resolve) => child.on('close', resolve));
  defer(() => {
    child.kill('SIGTERM');
    return closed;
  });
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', () => reject(new Error(`${args.join(' ')} ended before it served.`)));
    createInterface(child.stdout).on('line', (line) => {
      const address = / is running at (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (address !== undefined) resolve({ url: new URL(address), pid: child.pid! });
    });
  });
}

/** Empty where there is no /proc, or no such process. */
function readProc(pid: number | undefined, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

/** With its children, and theirs. */
export function familyOf(pid: number): number[] {
  const children = readProc(pid, `task/${pid}/children`).split(' ').filter(Boolean).map(Number);
  return [pid, ...children.flatMap(familyOf)];
}

export function residentMb(pid: number, file = 'status', field = 'VmRSS'): number {
  return Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(readProc(pid, file))?.[1] ?? 0) / 1024;
}

function cpuSeconds(pid: number | undefined): number {
  const [user = 0, system = 0] = readProc(pid, 'stat').split(' ').slice(13, 15).map(Number);
  return (user + system) / TICKS_PER_SECOND;
}

/** The returned function gives the CPU seconds that a process has used since. */
export function watchCpu(pid: number | undefined): () => number {
  const before = cpuSeconds(pid);
  return () => cpuSeconds(pid) - before;
}

/** Samples a process until the returned function is called, which gives its peak resident memory in MB. */
export function watchMemory(
  pid: number | undefined,
  read: (pid: number) => number = residentMb,
): () => number {
  if (pid === undefined) return () => 0;
  let peakMb = 0;
  const sample = (): number => (peakMb = Math.max(peakMb, read(pid)));
  const timer = setInterval(sample, SAMPLE_MS).unref();
  return () => {
    clearInterval(timer);
    return sample();
  };
}
