import { execFile } from 'node:child_process';
import { accessSync, constants, existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { say } from '../log';

/** A program, and the environment in which it finds its libraries. */
export interface Program {
  path: string;
  env: NodeJS.ProcessEnv;
}

const run = promisify(execFile);
const STEP_TIMEOUT_MS = 300_000;

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function allOnPath(...names: string[]): Program[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name))).filter(isExecutable);
  return paths.map((path) => ({ path, env: process.env }));
}

export function findOnPath(name: string): Program | null {
  return allOnPath(name)[0] ?? null;
}

export function hasApt(): boolean {
  return findOnPath('apt-get') !== null && findOnPath('dpkg') !== null;
}

/** Unpacks a package, and those that it needs and the system lacks, without root and without installing. */
async function unpack(name: string, target: string, suite?: string): Promise<void> {
  const work = await mkdtemp(`${target}-`);
  try {
    await mkdir(join(work, 'lists/partial'), { recursive: true });
    await mkdir(join(work, 'cache/archives/partial'), { recursive: true });
    const options = [`Dir::State::lists=${work}/lists`, `Dir::Cache=${work}/cache`, 'Debug::NoLocking=1'];
    const inWork = { cwd: work, timeout: STEP_TIMEOUT_MS, env: { ...process.env, LC_ALL: 'C' } };
    const apt = async (...args: string[]): Promise<string> =>
      (await run('apt-get', [...options.flatMap((option) => ['-o', option]), ...args], inWork)).stdout;

    // One broken source fails the update although the others arrived. The next step shows if too few did.
    await apt('update').catch(() => '');
    const from = suite === undefined ? [] : ['--target-release', suite];
    const plan = await apt('install', ...from, '--simulate', '--reinstall', '--no-install-recommends', name);
    const planned = [...plan.matchAll(/^Inst (\S+) (?:\[\S+\] )?\((\S+)/gm)];
    const packages = planned.map(([, needed, version]) => `${needed}=${version}`);
    await apt('download', ...(packages.length > 0 ? packages : [name]));
    for (const file of await readdir(work)) {
      if (file.endsWith('.deb')) await run('dpkg', ['-x', file, 'root'], inWork);
    }
    await rename(join(work, 'root'), target).catch((error: unknown) => {
      const anotherProcessWon = existsSync(target);
      if (!anotherProcessWon) throw error;
    });
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

/** The program of the Debian package with the same name, fetched once into the user's cache folder. */
export async function debianProgram(name: string, suite?: string): Promise<Program> {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'shrink');
  const root = join(cache, [name, suite ?? [], process.arch].flat().join('-'));
  if (!existsSync(root)) {
    say(`Fetching the package ${name} of ${suite ?? 'the system'} into ${root}…`);
    await mkdir(cache, { recursive: true });
    await unpack(name, root, suite);
  }
  const path = ['usr/bin', 'usr/sbin'].map((folder) => join(root, folder, name)).find(isExecutable);
  if (path === undefined) throw new Error(`${root} holds no ${name}; delete that folder and try again`);

  const libraries: string[] = [];
  for (const folder of [join(root, 'usr/lib'), join(root, 'lib')].filter(existsSync)) {
    const triplets = (await readdir(folder)).filter((entry) => entry.includes('-linux-'));
    libraries.push(folder, ...triplets.map((triplet) => join(folder, triplet)));
  }
  return { path, env: { ...process.env, LD_LIBRARY_PATH: libraries.join(delimiter) } };
}
