import type { Visit } from '$lib/domain/visit';
import type { Caller } from '$lib/server/features/services';
import type { Web } from '$lib/server/http/web';

declare global {
  namespace App {
    interface Locals {
      app: Web;
      caller: Caller;
      visit: Visit;
      /** Set when the request failed because Redis is away. */
      outage?: true;
    }
  }
}
