import { executionAsyncResource } from 'node:async_hooks';
import { setFlagsFromString } from 'node:v8';

/**
 * Call once, first thing in a server process.
 *
 * Node makes several tick objects for each request. If a full collection happens while none exists, V8 drops
 * their shape, meets a new one, and from then on builds them the slow way. One that is kept prevents that.
 */
export function tuneRuntime(): void {
  // With much memory in the machine, V8 lets the heap grow to four times what is live before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  // Young objects are collected between two turns, when few are alive, and before they have touched all their space.
  setFlagsFromString('--minor-gc-task-trigger=40');
  process.nextTick(() => {
    Object.assign(globalThis, { [Symbol('tick')]: executionAsyncResource() });
  });
}
