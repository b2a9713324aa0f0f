import { formatAmount } from '../limits';
import type { ImportSummary } from './import';

/** What a restore adds besides links, such as “2 workspaces” and “1 key”. */
export function restoredAmounts({ restored }: ImportSummary): string[] {
  return Object.entries(restored ?? {})
    .filter(([, count]) => count > 0)
    .map(([several, count]) => formatAmount(count, several.slice(0, -1)));
}
