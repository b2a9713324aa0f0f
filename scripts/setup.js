// Brings a checkout up to date. It runs before anything is installed, so it imports Node's modules only.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const INSTALL = { stamp: 'node_modules/.shrink-stamp', inputs: ['package-lock.json'] };
const BUILD = {
  stamp: 'build/.stamp',
  inputs: [
    'src',
    'static',
    'scripts/build.js',
    'scripts/bundling.js',
    'package.json',
    'package-lock.json',
    'svelte.config.js',
    'tailwind.config.js',
    'vite.config.ts',
  ],
};

/**
 * Hashes contents, not dates, which a checkout or a copy changes.
 * @param {string[]} inputs
 */
function fingerprint(inputs) {
  const hash = createHash('sha256');
  /** @param {string} path */
  const add = (path) => {
    const full = join(ROOT, path);
    if (statSync(full).isDirectory()) for (const name of readdirSync(full).sort()) add(join(path, name));
    else hash.update(path).update(readFileSync(full));
  };
  inputs.filter((path) => existsSync(join(ROOT, path))).forEach(add);
  return hash.digest('hex');
}

/**
 * Runs a command unless its inputs are as they were when it last succeeded. Its output shows on failure only.
 * @param {{ stamp: string, inputs: string[] }} step
 * @param {string} doing
 * @param {string} command
 * @param {() => void} [check] Runs first, if the command has to.
 */
function runIfStale({ stamp, inputs }, doing, command, check) {
  const file = join(ROOT, stamp);
  const wanted = fingerprint(inputs);
  if (existsSync(file) && readFileSync(file, 'utf8') === wanted) return;
  check?.();
  console.error(`${doing}…`);
  const { status, stdout, stderr } = spawnSync(command, { cwd: ROOT, shell: true, encoding: 'utf8' });
  if (status !== 0) {
    console.error(`${stdout}${stderr}\n${doing} failed: \`${command}\` printed the above.`);
    process.exit(1);
  }
  writeFileSync(file, wanted);
}

/** Under any other Node, npm leaves out the bundler's binary without a word. */
function checkNode() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if ((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22) return;
  console.error(
    `Shrink needs Node 20.19 or a later 20, or 22.12 or later, and this is ${process.versions.node}.`,
  );
  process.exit(1);
}

export function install() {
  // Node 22 before 22.12 cannot install, but runs what another Node has installed.
  if (!/^22\.[1-9]/.test(process.versions.node)) checkNode();
  runIfStale(
    INSTALL,
    'Installing packages',
    'npm ci --include=dev --ignore-scripts --no-global --no-dry-run',
    checkNode,
  );
}

export function build() {
  runIfStale(BUILD, 'Building Shrink', 'node scripts/build.js');
}
