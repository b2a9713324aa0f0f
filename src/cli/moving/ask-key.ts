import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { usageError } from '../client/errors';

async function prompt(question: string): Promise<string> {
  process.stderr.write(question);
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output: unseen, terminal: true });
  lines.on('SIGINT', () => {
    lines.close();
    process.kill(process.pid, 'SIGINT');
  });
  const answer = await lines.question('').catch(() => '');
  lines.close();
  process.stderr.write('\n');
  return answer;
}

/** The old server's key. It is no flag, since other users of the machine can see those. */
export async function askKey(address: string): Promise<string> {
  const key = (
    process.env.SHRINK_FROM_KEY || (process.stdin.isTTY ? await prompt(`The API key of ${address}: `) : '')
  ).trim();
  if (/^[!-~]{1,512}$/.test(key)) return key;
  throw usageError(
    'Set SHRINK_FROM_KEY to the old server’s API key, which for YOURLS is its signature token.',
  );
}
