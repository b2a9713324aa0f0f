import type { Role } from '$lib/domain/workspaces/roles';
import type { RateKind } from '$lib/domain/limits';
import type { Failure } from '$lib/domain/result';
import type { Happening } from '$lib/domain/webhooks/webhook';
import type { Key, Person, Workspace } from '$lib/domain/workspaces/workspace';
import type { Clock } from '../platform/clock';
import type { Geo } from '../platform/geo';
import type { Log } from '../platform/log';
import type { Metrics } from '../platform/metrics';
import type { Outbound } from '../platform/outbound';
import type { AdminKey } from '../platform/secrets/admin-key';
import type { Passwords } from '../platform/secrets/passwords';
import type { Vault } from '../platform/secrets/vault';
import type { Config } from '../platform/settings/config';
import type { NextTurn } from '../platform/turns';
import type { VisitorReader } from '../platform/visitors';
import type { BlockList } from '../storage/abuse/block-list';
import type { DomainList } from '../storage/domains/domain-list';
import type { LinkCache } from '../storage/links/link-cache';
import type { Store } from '../storage/store';
import type { ClickBuffer } from '../storage/visits/click-buffer';

/** What the features work with. All state lives here, and none in a module: the server is two bundles. */
export interface Services {
  config: Config;
  clock: Clock;
  log: Log;
  metrics: Metrics;
  /** What this process has noticed of its set-up, and logged once. */
  warnings: readonly string[];
  store: Store;
  cache: LinkCache;
  blocks: BlockList;
  domains: DomainList;
  clicks: ClickBuffer;
  /** Queues a listed link to be scored for trending, after a change. It never fails. */
  queueForTrending(ref: string): Promise<void>;
  webhooks: {
    /**
     * Resolves once Redis has a message for each webhook that hears of this, so it comes before the answer. In an
     * outage it throws, since the change must not be acknowledged then, and this process keeps trying.
     */
    announce(happening: Happening): Promise<void>;
    /** After a workspace has been deleted, or has lost its trust. */
    review(workspace: string): Promise<void>;
    /** Resolves once this process knows of every change to the webhooks so far. */
    reload(): Promise<void>;
  };
  geo: Geo;
  visitors: VisitorReader;
  /**
   * Counts calls of one kind, and gives a refusal once there were too many in this minute. Zero calls asks
   * whether one more would be refused, and a negative number gives calls back.
   */
  limit(caller: Caller, kind: RateKind, calls?: number): Promise<Failure | null>;
  passwords: Passwords;
  adminKey: AdminKey;
  vault: Vault;
  outbound: Outbound;
  nextTurn: NextTurn;
  /** When each link was last clicked. The lists of links may not import the statistics. */
  lastClicks(refs: string[]): Promise<(number | null)[]>;
  /** The imports that this process is running, by their workspace. The admin's has none. */
  imports: Record<'admin' | 'trusted' | 'untrusted', Set<string>>;
}

/** Some of the services, for a function that is also called without the rest. */
export type Uses<Name extends keyof Services> = Pick<Services, Name>;

/** Who is calling a feature. */
export interface Caller {
  /** The main origin, which the main set's short links start with. */
  origin: string;
  /** The domain with its own links at whose host the call arrived, if any. */
  arrivedOn: string | null;
  /** The set of links that a code names: as `arrivedOn`, unless the caller has named a domain. */
  ownDomain: string | null;
  address: string;
  /** The token that the caller shows, right or wrong. */
  token: string | null;
  /** The token, if it has proved to be the given secret of a key, which no plain hash can tell. */
  givenSecret?: string;
  admin: boolean;
  /** It is the admin only for as long as a session lasts. */
  adminBySession?: true;
  /** The secrets in its browser's cookies, by which a call that lasts sees a sign-out. */
  sessions?: SessionSecrets;
  /** The key by which its browser was in the chosen workspace has stopped working. */
  hasLostKey?: boolean;
  /** Who has signed in through the provider, if anyone. */
  person: Person | null;
  /** What the caller's key, or the browser's sessions, open. */
  memberships: readonly Membership[];
  /** The workspace in which it lists and creates. Naming one gives no right in it. */
  workspace: string | null;
}

/** One role in one workspace, and what it is held by: a key, or else the caller's person. */
export interface Membership {
  workspace: Workspace;
  role: Role;
  key: Key | null;
  /** The key came with the call itself, and not from a session. */
  isShown?: true;
}

export interface SessionSecrets {
  adminSession?: string;
  keys?: string;
  person?: string;
}

/** The credentials of an anonymous caller. */
export const NOBODY = { token: null, admin: false, person: null, memberships: [], workspace: null } as const;
