// Brings a checkout up to date. It runs before anything is installed, so it imports Node's modules only.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const STAGED = join(ROOT, '.staged');
const INSTALL = { stamp: 'node_modules/.shrink-stamp', inputs: ['package-lock.json'] };
const LEAN_INSTALL = { ...INSTALL, stamp: 'node_modules/.shrink-lean-stamp' };
const CI = 'npm ci --include=dev --ignore-scripts --no-global --no-dry-run';
/** The development dependencies that only tests and checks use. One that is not named here is installed. */
const ONLY_FOR_CHECKS =
  /^@(types|playwright|axe-core|eslint|modelcontextprotocol|redocly|shlinkio)\/|eslint|prettier|^(ajv|openapi-)|^(csv-parse|fast-check|globals|jsqr|knip|kutt|oidc-provider|pngjs|standardwebhooks|svelte-check|tsx|typescript|vitest)$/;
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

/** @param {{ stamp: string, inputs: string[] }} step */
function isCurrent({ stamp, inputs }, folder = ROOT) {
  return existsSync(join(folder, stamp)) && readFileSync(join(folder, stamp), 'utf8') === fingerprint(inputs);
}

/**
 * Does a step unless its inputs are as they were when it last succeeded.
 * @param {{ stamp: string, inputs: string[] }} step
 * @param {() => void} work
 */
function ifStale(step, work) {
  if (isCurrent(step)) return;
  const before = fingerprint(step.inputs);
  work();
  writeFileSync(join(ROOT, step.stamp), before);
}

/**
 * The command's output shows on failure only.
 * @param {string} doing
 * @param {string} command
 */
function run(doing, command, cwd = ROOT) {
  console.error(`${doing}…`);
  const { status, stdout, stderr } = spawnSync(command, { cwd, shell: true, encoding: 'utf8' });
  if (status === 0) return;
  console.error(`${stdout}${stderr}\n${doing} failed: \`${command}\` printed the above.`);
  process.exit(1);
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

/** npm cannot leave out some development dependencies. So it installs beside a manifest without them, from the same lock file. */
function installLean() {
  const [stage, modules] = [join(ROOT, '.install'), join(ROOT, 'node_modules')];
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const kept = Object.entries(manifest.devDependencies).filter(([name]) => !ONLY_FOR_CHECKS.test(name));
  rmSync(stage, { recursive: true, force: true });
  mkdirSync(stage);
  for (const name of ['package-lock.json', '.npmrc'])
    if (existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(stage, name));
  writeFileSync(
    join(stage, 'package.json'),
    JSON.stringify({ ...manifest, overrides: undefined, devDependencies: Object.fromEntries(kept) }),
  );
  run('Installing packages', CI, stage);
  rmSync(modules, { recursive: true, force: true });
  renameSync(join(stage, 'node_modules'), modules);
  rmSync(stage, { recursive: true });
}

/** With `lean`, only what it takes to build and run, unless all is there already. */
export function install({ lean = false } = {}) {
  // Node 22 before 22.12 cannot install, but runs what another Node has installed.
  if (!/^22\.[1-9]/.test(process.versions.node)) checkNode();
  if (isCurrent(INSTALL)) return;
  ifStale(lean ? LEAN_INSTALL : INSTALL, () => {
    checkNode();
    if (lean) installLean();
    else run('Installing packages', CI);
  });
}

export function build() {
  ifStale(BUILD, () => run('Building Shrink', 'node scripts/build.js'));
}

/** Sets up a copy of the checkout, since a running server still reads its own build and packages. */
export function stage() {
  rmSync(STAGED, { recursive: true, force: true });
  if (isCurrent(BUILD)) return;
  for (const name of [...BUILD.inputs, 'scripts', 'tsconfig.json', '.npmrc'])
    if (existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(STAGED, name), { recursive: true });
  if (isCurrent(INSTALL) || isCurrent(LEAN_INSTALL))
    symlinkSync('../node_modules', join(STAGED, 'node_modules'));
  run('Building the new version', 'node scripts/start.js --help', STAGED);
}

/** Moves what `stage` made into place, unless the checkout has changed since. */
export function takeStaged() {
  for (const name of isCurrent(BUILD, STAGED) ? ['node_modules', 'build'] : []) {
    if (!lstatSync(join(STAGED, name), { throwIfNoEntry: false })?.isDirectory()) continue;
    rmSync(join(ROOT, name), { recursive: true, force: true });
    renameSync(join(STAGED, name), join(ROOT, name));
  }
  rmSync(STAGED, { recursive: true, force: true });
}
