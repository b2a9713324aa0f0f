import { formatCount } from '../../src/lib/domain/limits';
import { BARE, type Scenario } from './scenarios';
import type { LoadResult } from './wrk';

export interface Run extends LoadResult {
  /** Left out of rate and latency. Its answers and clicks still count. */
  warmUp: boolean;
  serverMb: number;
  redisMb: number;
}

export interface Measurement {
  scenario: Omit<Scenario, 'start'>;
  runs: Run[];
  clicks?: number;
}

export interface Verdict {
  met: boolean;
  text: string;
}

const REDIRECTS = ['301', '302', '303', '307', '308'];

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const whole = (value: number): string => formatCount(Math.round(value));
const redirects = ({ statuses }: Run): number => sum(REDIRECTS.map((status) => statuses[status] ?? 0));
const rate = (run: Run): number => (run.seconds > 0 ? redirects(run) / run.seconds : 0);

function sorted({ runs }: Measurement, figure: (run: Run) => number): number[] {
  return runs
    .filter(({ warmUp }) => !warmUp)
    .map(figure)
    .sort((a, b) => a - b);
}

function median(measurement: Measurement, figure: (run: Run) => number): number {
  const values = sorted(measurement, figure);
  return (values[(values.length - 1) >> 1]! + values[values.length >> 1]!) / 2;
}

function ratio(measurement: Measurement, name: string, all: Measurement[]): number | undefined {
  const base = all.find(({ scenario }) => scenario.name === name);
  return base && median(measurement, rate) / median(base, rate);
}

/** Everything that was not a redirect, as phrases such as "12 × status 404". */
function faults(runs: Run[]): string[] {
  const counts = new Map<string, number>();
  const add = (kind: string, count: number): unknown => counts.set(kind, (counts.get(kind) ?? 0) + count);
  for (const { statuses, socketErrors, unanswered } of runs) {
    for (const [status, count] of Object.entries(statuses)) {
      if (!REDIRECTS.includes(status)) add(`status ${status}`, count);
    }
    add('socket error', socketErrors);
    add('no answer', unanswered);
  }
  return [...counts].filter(([, count]) => count > 0).map(([kind, count]) => `${whole(count)} × ${kind}`);
}

export function describeRun(run: Run): string {
  return [`${whole(rate(run))} a second`, `p99 ${run.p99Ms.toFixed(1)} ms`, ...faults([run])].join(', ');
}

export function verdicts(all: Measurement[]): Verdict[] {
  return all.flatMap((measurement) => {
    const { scenario, runs, clicks } = measurement;
    const found: Verdict[] = [];
    const check = (met: boolean, text: string): unknown =>
      found.push({ met, text: `${scenario.name}: ${text}` });

    if (scenario.minRatio) {
      const { of, share } = scenario.minRatio;
      const reached = ratio(measurement, of, all) ?? 0;
      check(reached >= share, `${reached.toFixed(3)} of ${of}, target at least ${share}`);
    }
    if (scenario.maxP99Ms !== undefined) {
      const p99Ms = median(measurement, (run) => run.p99Ms);
      check(p99Ms <= scenario.maxP99Ms, `p99 ${p99Ms.toFixed(1)} ms, target at most ${scenario.maxP99Ms} ms`);
    }
    if (clicks !== undefined) {
      const served = sum(runs.map(redirects));
      check(clicks === served, `${whole(clicks)} clicks counted for ${whole(served)} redirects served`);
    }
    const wrong = faults(runs);
    check(wrong.length === 0, wrong.join(', ') || 'every request got a redirect');
    return found;
  });
}

/** Markdown, ready for docs/performance.md. */
export function table(all: Measurement[]): string {
  const peak = (values: number[]): string => (values.at(-1) ? whole(values.at(-1)!) : '-');
  const columns: Record<string, (row: Measurement) => string> = {
    Scenario: (row) => row.scenario.name,
    'Redirects/s': (row) => whole(median(row, rate)),
    Range: (row) => `${whole(sorted(row, rate)[0]!)}-${peak(sorted(row, rate))}`,
    'Of bare': (row) => ratio(row, BARE, all)?.toFixed(2) ?? '-',
    'p99 ms': (row) => median(row, (run) => run.p99Ms).toFixed(1),
    'Server MB': (row) => peak(sorted(row, (run) => run.serverMb)),
    'Redis MB': (row) => peak(sorted(row, (run) => run.redisMb)),
    'wrk CPU': (row) => `${whole(median(row, (run) => (100 * run.cpuSeconds) / (run.seconds || 1)))}%`,
  };
  return markdownTable(all, columns);
}

export function markdownTable<Row>(rows: Row[], columns: Record<string, (row: Row) => string>): string {
  const padded = Object.entries(columns).map(([title, cell]) => {
    const cells = rows.map(cell);
    const width = Math.max(title.length, ...cells.map(({ length }) => length));
    return [title, '-'.repeat(width), ...cells].map((text) => text.padEnd(width));
  });
  return padded[0]!.map((_, line) => `| ${padded.map((column) => column[line]).join(' | ')} |`).join('\n');
}
