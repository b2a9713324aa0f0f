function mix(state: number, text: string): number {
  for (let index = 0; index < text.length; index++) {
    state = Math.imul(state ^ text.charCodeAt(index), 0x5bd1e995);
    state ^= state >>> 15;
  }
  return state;
}

/**
 * A number from 0 up to 1 that is the same for the same arguments, and otherwise spread evenly. It is never
 * stored and guards nothing, so it need not cost a redirect a cryptographic hash.
 */
export function drawFor(day: number, linkId: string, agent: string, address: string): number {
  const state = mix(mix(mix(day, linkId), address), agent);
  return (Math.imul(state ^ (state >>> 13), 0x85ebca6b) >>> 0) / 2 ** 32;
}
