// The sums of many links, which are counted as clicks happen. Each has an aggregate, under a ref that no link can have.

export const SERVER_SUM = '/server';

export function domainSum(ownDomain: string | null): string {
  return `/domain/${ownDomain ?? 'main'}`;
}

export function workspaceSum(id: string): string {
  return `/workspace/${id}`;
}

export function isSum(ref: string): boolean {
  return ref[0] === '/' && ref[1] !== '/';
}

/** Names the sums to which a click on this link is added. */
export function sumsOf({
  ownDomain,
  workspace,
}: {
  ownDomain: string | null;
  workspace: string | null;
}): string[] {
  return [SERVER_SUM, domainSum(ownDomain), ...(workspace === null ? [] : [workspaceSum(workspace)])];
}
