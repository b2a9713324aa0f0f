// What became of a change's links, in words. Without zod, to keep the pages small.
import { MAIN } from '../domains/domain';
import { formatAmount } from '../limits';
import type { ChangeResult, UndoResult } from './schema';

export function linkLabel({ domain, code }: { domain: string | null; code: string }): string {
  return `${domain === MAIN ? '' : (domain ?? '')}/${code}`;
}

/** Tells the changed links, those that were so already and the refused ones apart. */
export function changeInWords(
  { changed, unchanged, refused }: ChangeResult,
  done: string,
  dryRun = false,
): string {
  const [is, are] = dryRun ? ['will be', 'will be'] : ['is', 'are'];
  return [
    changed > 0
      ? `${formatAmount(changed, `link ${is}`, `links ${are}`)} ${done}.`
      : `No link ${is} changed.`,
    unchanged > 0 &&
      `${formatAmount(unchanged, dryRun ? 'needs' : 'needed', dryRun ? 'need' : 'needed')} no change.`,
    refused.length > 0 && `${formatAmount(refused.length, is, are)} refused.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function undoInWords({ restored, skipped }: UndoResult): string {
  const rest = skipped.length > 0 ? ` ${formatAmount(skipped.length, 'is', 'are')} skipped.` : '';
  return restored === 0 && !rest
    ? 'Nothing was left to undo.'
    : `${formatAmount(restored, 'link is as it was', 'links are as they were')}.${rest}`;
}

function valueInWords(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  const parts = [value ?? []].flat();
  return parts.map((part) => (typeof part === 'string' ? part : JSON.stringify(part))).join(', ') || 'none';
}

/** Each field in which a link differs after a change. */
export function differencesOf({
  before,
  after,
}: ChangeResult['sample'][number]): Record<'field' | 'before' | 'after', string>[] {
  return Object.keys(after).map((name) => ({
    field:
      name === 'originalUrl' ? 'destination' : name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
    before: valueInWords(before[name]),
    after: valueInWords(after[name]),
  }));
}
