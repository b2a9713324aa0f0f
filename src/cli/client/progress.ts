const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const LOG_MS = 5000;
const CLEAR_LINE = '\r\u001b[K';

export interface Progress {
  show(label: string, done: number, total: number, detail: string): void;
  /** Takes the bar away, so that other text can follow. */
  clear(): void;
}

/** A bar on a terminal's standard error. A log gets a line every few seconds instead. */
export function startProgress(): Progress {
  const { stderr } = process;
  const redraws = stderr.isTTY && process.env.TERM !== 'dumb';
  let shownAt = redraws ? 0 : Date.now();
  let shownLabel = '';
  return {
    show(label, done, total, detail) {
      const isDue = Date.now() - shownAt >= (redraws ? REDRAW_MS : LOG_MS);
      if (!isDue && !(redraws && label !== shownLabel)) return;
      [shownAt, shownLabel] = [Date.now(), label];
      const share = Math.min(1, done / total) || 0;
      const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      const line = `${label.padEnd(9)} ${bar} ${String(Math.floor(share * 100)).padStart(3)}%  ${detail}`;
      stderr.write(redraws ? `${CLEAR_LINE}${line.slice(0, (stderr.columns || 80) - 1)}` : `${line}\n`);
    },
    clear() {
      if (redraws) stderr.write(CLEAR_LINE);
    },
  };
}
