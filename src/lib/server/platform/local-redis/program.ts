import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { allOnPath, debianProgram, findOnPath, hasApt, type Program } from './debian';
import { errorText, StartError } from '../errors';

const NAMES = ['redis-server', 'valkey-server'];
const OLDEST_MAJOR = 7;

const INSTALL_COMMANDS = [
  ['brew', 'brew install redis'],
  ['apt-get', 'sudo apt-get install redis-server'],
  ['dnf', 'sudo dnf install valkey'],
  ['pacman', 'sudo pacman -S valkey'],
  ['apk', 'apk add redis'],
  ['zypper', 'sudo zypper install redis'],
  ['pkg', 'pkg install redis'],
] as const;

/** Ubuntu 20.04 and 22.04, and Debian 11, whose own Redis is too old. */
const OLD_RELEASES = ['focal', 'jammy', 'bullseye'];

/** The release of Debian or Ubuntu that this system is, or is built on. */
async function codename(): Promise<string | undefined> {
  const text = await readFile('/etc/os-release', 'utf8').catch(() => '');
  return (/^UBUNTU_CODENAME="?(\w+)/m.exec(text) ?? /^VERSION_CODENAME="?(\w+)/m.exec(text))?.[1];
}

function fromRedisItself(release: string): string {
  const [site, key] = ['https://packages.redis.io', '/usr/share/keyrings/redis-archive-keyring.gpg'];
  return [
    `curl -fsSL ${site}/keys/deb | sudo gpg --dearmor --yes -o ${key}`,
    `sudo chmod 644 ${key}`,
    `echo "deb [signed-by=${key}] ${site}/deb ${release} main" | sudo tee /etc/apt/sources.list.d/redis.list`,
    'sudo apt-get update',
    'sudo apt-get install redis',
  ].join(' && ');
}

export function installAdvice(release: string | undefined): string {
  const command =
    release !== undefined && OLD_RELEASES.includes(release)
      ? fromRedisItself(release)
      : INSTALL_COMMANDS.find(([manager]) => findOnPath(manager))?.[1];
  const install = command ? `Run \`${command}\`` : 'Install Redis 7 or Valkey';
  return `${install}, or set REDIS_URL to a running Redis.`;
}

/**
 * Says why this Redis is too old, or returns null. A program that reports no version, such as a wrapper, is
 * accepted.
 */
async function objectionTo({ path, env }: Program): Promise<string | null> {
  const answer = await promisify(execFile)(path, ['--version'], { env, timeout: 10_000 }).catch(() => null);
  const version = / v=(\S+)/.exec(answer?.stdout ?? '')?.[1] ?? '';
  return parseInt(version) < OLDEST_MAJOR ? `${path} is version ${version}` : null;
}

/** The first Redis or Valkey that is new enough: on the PATH, among the system's packages, or in its backports. */
export async function redisProgram(): Promise<Program> {
  const release = await codename();
  const sources = allOnPath(...NAMES).map((program) => () => Promise.resolve(program));
  for (const suite of hasApt() ? [undefined, ...(release ? [`${release}-backports`] : [])] : []) {
    sources.push(...NAMES.map((name) => () => debianProgram(name, suite)));
  }
  const objections: string[] = [];
  let fetchFailure: string | undefined;
  for (const source of sources) {
    try {
      const program = await source();
      const objection = await objectionTo(program);
      if (objection === null) return program;
      objections.push(objection);
    } catch (error) {
      fetchFailure ??= `fetching one failed with “${errorText(error).trim().split('\n').at(-1)}”`;
    }
  }
  const found = [...new Set(objections), fetchFailure ?? []].flat().join('; ') || 'none is on the PATH';
  throw new StartError(`Shrink needs Redis 7.0 or later, or Valkey: ${found}. ${installAdvice(release)}`);
}
