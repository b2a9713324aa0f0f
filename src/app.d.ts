import type { IncomingMessage } from 'node:http';
import type { Wording } from '$lib/domain/languages/wording';
import type { OptionalFeature } from '$lib/domain/optional-features';
import type { Notice } from '$lib/domain/visits/notices';
import type { Visit } from '$lib/domain/visits/visit';
import type { Outcome } from '$lib/server/features/visits/follow';
import type { Caller } from '$lib/server/features/services';
import type { Masthead } from '$lib/server/http/pages/masthead';
import type { Navigation } from '$lib/server/http/pages/navigation';
import type { Web } from '$lib/server/http/server/web';

declare global {
  namespace App {
    interface Error {
      /** The notice that the error page shows in place of the message. */
      notice?: Notice;
    }

    interface PageData {
      hasBundledCountries?: boolean;
    }

    interface PageData {
      /** For `sitePath`. */
      basePath: string;
      /** For `homePath`. */
      home: string;
      /** As the caller's. With `mainOrigins`, they are for the paths of links. */
      arrivedOn: string | null;
      ownDomain: string | null;
      mainOrigins: string[];
      /** For `spelled`. It is missing where no host has a script of its own. */
      spelledHosts?: Record<string, string>;
      navigation: Navigation;
      plain: Masthead['plain'];
      /** The features that no page offers. */
      hidden: OptionalFeature[];
      /** PRIVATE_STATS. */
      allStatsPrivate: boolean;
      /** For `t`. */
      wording: Wording;
    }

    /** From adapter-node. The dev server has none. */
    interface Platform {
      req: IncomingMessage;
    }

    interface Locals {
      app: Web;
      /** Such as `/go`, or empty. The request's `url` does not have it, and a redirect gets it on its way out. */
      basePath: string;
      caller: Caller;
      visit: Visit;
      /** Set when the request was for a short link. */
      outcome?: Outcome;
      /** Set when the request failed because Redis is away. */
      outage?: true;
    }
  }
}
