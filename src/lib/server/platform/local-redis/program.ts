import { debianProgram, findOnPath, hasApt, type Program } from './debian';
import { errorText, StartError } from '../errors';

const INSTALL_COMMANDS = [
  ['brew', 'brew install redis'],
  ['apt-get', 'sudo apt-get install redis-server'],
  ['dnf', 'sudo dnf install valkey'],
  ['pacman', 'sudo pacman -S valkey'],
  ['apk', 'apk add redis'],
  ['zypper', 'sudo zypper install redis'],
  ['pkg', 'pkg install redis'],
] as const;

function advice(): string {
  const command = INSTALL_COMMANDS.find(([manager]) => findOnPath(manager))?.[1];
  const install = command ? `Run \`${command}\`` : 'Install Redis 7 or Valkey';
  return `${install}, or set REDIS_URL to a running Redis.`;
}

export async function redisProgram(): Promise<Program> {
  const installed = findOnPath('redis-server', 'valkey-server');
  if (installed) return installed;
  if (!hasApt()) throw new StartError(`There is no redis-server on the PATH. ${advice()}`);
  try {
    return await debianProgram('redis-server');
  } catch (error) {
    throw new StartError(
      `Redis could not be fetched (${errorText(error).trim().split('\n').at(-1)}). ${advice()}`,
    );
  }
}
