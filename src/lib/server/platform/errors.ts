// The server runs as two bundles, each with its own copy of these classes, so they are told apart by name.

/** A reason not to start that the operator can fix. It is printed as one line. */
export class StartError extends Error {
  override name = 'StartError';
}

/** Redis is away, frozen or refusing work. The same call may succeed later. */
export class Outage extends Error {
  override name = 'Outage';
}

export function isOutage(error: unknown): boolean {
  return error instanceof Error && error.name === 'Outage';
}

/** The `code` of a system error, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message || errorCode(error) || error.name : String(error);
}
