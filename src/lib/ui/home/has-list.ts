import { page } from '$app/state';

/** Whether this browser may read the workspace's links. A creator's key makes them, and opens none. */
export function hasList(): boolean {
  return page.data.navigation.member?.tabs.some(({ id }) => id === '/-/links') ?? false;
}
