import { setFlagsFromString } from 'node:v8';

/** Sets V8's garbage collector up for a small heap. Call it once, first thing in a server process. */
export function tuneRuntime(): void {
  // With much memory in the machine, V8 lets the heap grow to four times what is live before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  // Young objects are collected between two turns, when few are alive, and before they have touched all their space.
  setFlagsFromString('--minor-gc-task-trigger=40');
}
