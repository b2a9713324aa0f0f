import { pino, type Logger } from 'pino';

export type Log = Logger;

/** JSON lines on standard output. Never hand it a token, a password or a query string. */
export function createLog(): Log {
  return pino({
    base: { pid: process.pid },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
}

/** A plain line for the person at the terminal. */
export function say(line: string): void {
  process.stderr.write(`${line}\n`);
}
