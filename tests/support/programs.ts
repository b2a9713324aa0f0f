import {
  debianProgram,
  findOnPath,
  hasApt,
  type Program,
} from '../../src/lib/server/platform/local-redis/debian';

/** A program from the PATH, or else from the Debian package of the same name. */
export async function obtainProgram(name: string): Promise<Program> {
  const installed = findOnPath(name);
  if (installed) return installed;
  if (!hasApt()) throw new Error(`Install ${name} and put it on the PATH.`);
  return debianProgram(name);
}
