import { setImmediate } from 'node:timers/promises';

/** Resolves for one caller in each turn of the event loop, so that redirects pass between heavy jobs. */
export type NextTurn = () => Promise<void>;

export function createTurns(): NextTurn {
  let last = Promise.resolve();
  return () => (last = last.then(() => setImmediate()));
}
