// A block is no part of a link, so that lifting it brings the link back. These add it to what the link says.
import { isPublic, linkState, type Link, type LinkState } from '$lib/domain/links/link';
import type { Services } from '../services';

type Blocks = Pick<Services, 'blocks'>;

/** As `linkState`, or `blocked` for a link that only a block stops. */
export function currentState({ blocks }: Blocks, link: Link, now: number, clicks?: number): LinkState {
  const state = linkState(link, now, clicks);
  return state === 'active' && blocks.stops(link) ? 'blocked' : state;
}

/** As `isPublic`, and not blocked. */
export function isOpenToAll({ blocks }: Blocks, link: Link, now: number): boolean {
  return isPublic(link, now) && !blocks.stops(link);
}
