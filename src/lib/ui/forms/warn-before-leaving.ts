import { beforeNavigate } from '$app/navigation';

/** Asks before the page is left while it holds something unsaved. Call it while a component starts. */
export function warnBeforeLeaving(isUnsaved: () => boolean): void {
  beforeNavigate(({ type, cancel }) => {
    // For a tab that closes or reloads, cancelling makes the browser ask in its own words.
    if (isUnsaved() && (type === 'leave' || !confirm('Your changes are not saved. Leave this page?')))
      cancel();
  });
}
