import { page } from '$app/state';
import { nearestAbove } from '$lib/domain/urls/nearest-above';
import { setOfHost } from '$lib/ui/links/link-paths';
import { savedLinks } from '$lib/ui/links/saved-links';

/** The token of the saved link that an alias lies under. `host` is the form's choice, or empty. */
export function parentToken(alias: string, host: string): string | undefined {
  const set = host ? setOfHost(host) : page.data.arrivedOn;
  const links = (savedLinks() ?? []).filter(({ ownDomain = null }) => ownDomain === set);
  return nearestAbove(alias, links)?.manageToken;
}
