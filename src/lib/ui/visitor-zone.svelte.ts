import { onMount } from 'svelte';
import { isTimeZone } from '$lib/domain/time';

/** The visitor's IANA time zone: UTC on the server and without JavaScript. Call it while a component starts. */
export function visitorZone(): { readonly name: string } {
  const zone = $state({ name: 'UTC' });
  onMount(() => {
    // A browser that cannot tell its zone reports Etc/Unknown, which it does not accept itself.
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    if (timeZone && isTimeZone(timeZone)) zone.name = timeZone;
  });
  return zone;
}
