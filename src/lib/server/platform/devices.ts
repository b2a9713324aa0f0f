import { devicesOf } from '$lib/domain/rules/traits';

export type DeviceNames = readonly [type: string, system: string, browser: string];

const UNKNOWN = 'unknown';
const TYPES: Record<string, string> = { desktop: 'Desktop', mobile: 'Phone', tablet: 'Tablet', tv: 'TV' };

/** Loads the user agent parser, for COUNT_DEVICES only. It gives no version, and no name that the agent made up. */
export async function loadDeviceNames(): Promise<(agent: string) => DeviceNames> {
  const { default: Bowser } = await import('bowser');
  const browsers = new Set(Object.values(Bowser.BROWSER_MAP));
  return (agent) => {
    const { platform, os, browser } = Bowser.parse(agent || ' ');
    // The parser does not know an app's own agent, which the rules do.
    const isAndroidApp = !os.name && devicesOf(agent).includes('android');
    return [
      TYPES[isAndroidApp ? 'mobile' : (platform.type ?? '')] ?? UNKNOWN,
      isAndroidApp ? 'Android' : (os.name ?? UNKNOWN),
      browser.name && browsers.has(browser.name) ? browser.name : UNKNOWN,
    ];
  };
}
