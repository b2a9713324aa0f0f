import type { AdminKey } from '../platform/secrets/admin-key';
import type { Clock } from '../platform/clock';
import type { Config } from '../platform/settings/config';
import type { Geo } from '../platform/geo/geo';
import type { Log } from '../platform/log';
import type { Metrics } from '../platform/metrics';
import type { Passwords } from '../platform/secrets/passwords';
import type { Outbound } from '../platform/outbound';
import type { NextTurn } from '../platform/turns';
import type { BlockList } from '../storage/abuse/block-list';
import type { ClickBuffer } from '../storage/visits/click-buffer';
import type { LinkCache } from '../storage/links/link-cache';
import type { RateCounter } from '../storage/rates';
import type { Store } from '../storage/store';
import type { LiveStreams } from './statistics/live-streams';
import type { Ranking } from './statistics/trending';
import type { VisitorReader } from '../platform/visitors';

/** What the features work with. All state lives here, and none in a module: the server is two bundles. */
export interface Services {
  config: Config;
  clock: Clock;
  log: Log;
  metrics: Metrics;
  store: Store;
  cache: LinkCache;
  blocks: BlockList;
  clicks: ClickBuffer;
  ranking: Ranking;
  live: LiveStreams;
  geo: Geo;
  visitors: VisitorReader;
  rates: RateCounter;
  passwords: Passwords;
  adminKey: AdminKey;
  outbound: Outbound;
  nextTurn: NextTurn;
  /** A process runs one import at a time. */
  imports: { isRunning: boolean };
}

/** Who is calling a feature. */
export interface Caller {
  /** The origin for short links. */
  origin: string;
  address: string;
  /** The token that the caller shows, right or wrong. */
  token: string | null;
  admin: boolean;
}
