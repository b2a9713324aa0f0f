/**
 * Runs a read, change and conditional write again for as long as it answers `stale`. That means another writer
 * got through in between, so every round is someone's progress, and the next builds on it.
 */
export async function retryWhileStale<T>(attempt: () => Promise<T | 'stale'>): Promise<T> {
  for (;;) {
    const outcome = await attempt();
    if (outcome !== 'stale') return outcome;
  }
}
