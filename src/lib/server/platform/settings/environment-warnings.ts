// Settings that do not arrive as they were written. Each keeps its value, which a working set-up may rest on.
import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { settings, type Environment } from './config';

/** A value without quotes, in which a # follows no space. */
const CUT_VALUE = /^[ \t]*(?:export +)?(\w+)[ \t]*=(?![ \t]*["'`])[^#\n]*(?<![ \t])#/gm;

function cutValues(text: string, environment: Environment): string[] {
  const read = parseEnv(text) as Environment;
  const names = new Set([...text.matchAll(CUT_VALUE)].map(([, name = '']) => name));
  return [...names]
    .filter((name) => name in settings.shape && !read[name]?.includes('#'))
    .filter((name) => (environment[name] ?? read[name]) === read[name])
    .map(
      (name) =>
        `In .env, ${name} ends at its #, which starts a comment. If the rest belongs to the value, put all of it in single quotes. If not, put a space before the #.`,
    );
}

/** Warns that Compose ignores REDIS_URL. deploy/compose.yaml sets this variable. */
function ignoredByCompose({ SHRINK_IGNORED_REDIS_URL: isIgnored }: Environment): string[] {
  const warning =
    'Compose ignores REDIS_URL in its .env. Remove that line, or rename it to OWN_REDIS_URL to leave the bundled Redis. Links move only by a backup and a restore.';
  return isIgnored ? [warning] : [];
}

/** Lists warnings about the settings. None repeats a value, which may hold a password. */
export function environmentWarnings(environment: Environment = process.env, file = '.env'): string[] {
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  return [...cutValues(text, environment), ...ignoredByCompose(environment)];
}
