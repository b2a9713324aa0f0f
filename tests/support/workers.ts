import { execFileSync } from 'node:child_process';
import type { clientOf } from './clients/http';
import { ADMIN_TOKEN } from './server';

type Client = ReturnType<typeof clientOf>;

function processes(): { pid: number; parent: number; command: string }[] {
  const table = execFileSync('ps', ['-Aww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' });
  return [...table.matchAll(/^ *(\d+) +(\d+) +[^Z ]\S* +(.*)$/gm)].map(([, pid, parent, command]) => ({
    pid: Number(pid),
    parent: Number(parent),
    command: command!,
  }));
}

/** The living children of a server, by their ids. */
export function childrenOf(pid: number): { workers: number[]; redis: number[] } {
  const children = processes().filter(({ parent }) => parent === pid);
  const ids = (pattern: RegExp) =>
    children.filter(({ command }) => pattern.test(command)).map((child) => child.pid);
  return { workers: ids(/main\.js serve/), redis: ids(/(redis|valkey)-server/) };
}

export function stillRunning(pids: number[]): number[] {
  return processes().flatMap(({ pid }) => (pids.includes(pid) ? pid : []));
}

/** The values of a scrape, by name and labels. */
export async function scrape(shrink: Client): Promise<Record<string, number>> {
  const reply = await shrink.visit('/metrics', { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } });
  if (reply.status !== 200) throw new Error(`The scrape answered ${reply.status}: ${reply.text}`);
  const samples = [...reply.text.matchAll(/^([^#\s].*) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, series, value]) => [series, Number(value)]));
}

/** Visits a link `times` through each worker, by freezing the others meanwhile. Gives the statuses. */
export async function visitEach(shrink: Client, workers: number[], code: string, times: number) {
  const statuses: number[] = [];
  for (const worker of workers) {
    const others = workers.filter((pid) => pid !== worker);
    for (const pid of others) process.kill(pid, 'SIGSTOP');
    try {
      for (let visit = 0; visit < times; visit++) statuses.push((await shrink.visit(`/${code}`)).status);
    } finally {
      for (const pid of others) process.kill(pid, 'SIGCONT');
    }
  }
  return statuses;
}
