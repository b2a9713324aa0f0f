import { formatCount } from '../../src/lib/domain/limits';
import { BARE, type Scenario } from './scenarios';
import type { LoadResult } from './wrk';

export interface Run extends LoadResult {
  /** Left out of rate and latency. Its answers and clicks still count. */
  warmUp: boolean;
  serverMb: number;
  redisMb: number;
  serverCpuSeconds: number;
  redisCpuSeconds: number;
  /** The CPU time of the shard that used most. */
  busiestRedisSeconds: number;
  /** What the merges that the load left behind took afterwards. */
  mergeSeconds: number;
}

type Targets = Omit<Scenario, 'start'>;

export interface Measurement {
  scenario: Targets;
  runs: Run[];
  stored?: number;
}

export interface Verdict {
  met: boolean;
  text: string;
}

const REDIRECTS = ['301', '302', '303', '307', '308'];

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const whole = (value: number): string => formatCount(Math.round(value));
const expected = ({ status }: Targets): string[] => (status ? [String(status)] : REDIRECTS);
const served = (scenario: Targets, { statuses }: Run): number =>
  sum(expected(scenario).map((status) => statuses[status] ?? 0));
const rateUnderLoad = (run: Run, scenario: Targets): number =>
  run.seconds > 0 ? served(scenario, run) / run.seconds : 0;
const rate = (run: Run, scenario: Targets): number =>
  rateUnderLoad({ ...run, seconds: run.seconds + run.mergeSeconds }, scenario);

type Figure = (run: Run, scenario: Targets) => number;

function sorted({ runs, scenario }: Measurement, figure: Figure): number[] {
  return runs
    .filter(({ warmUp }) => !warmUp)
    .map((run) => figure(run, scenario))
    .sort((a, b) => a - b);
}

function median(measurement: Measurement, figure: Figure): number {
  const values = sorted(measurement, figure);
  return (values[(values.length - 1) >> 1]! + values[values.length >> 1]!) / 2;
}

function ratio(measurement: Measurement, name: string, all: Measurement[]): number | undefined {
  const base = all.find(({ scenario }) => scenario.name === name);
  return base && median(measurement, rate) / median(base, rate);
}

/** Every answer that was not the expected one, as phrases such as "12 × status 404". */
function faults(scenario: Targets, runs: Run[]): string[] {
  const counts = new Map<string, number>();
  const add = (kind: string, count: number): unknown => counts.set(kind, (counts.get(kind) ?? 0) + count);
  for (const { statuses, socketErrors, unanswered } of runs) {
    for (const [status, count] of Object.entries(statuses)) {
      if (!expected(scenario).includes(status)) add(`status ${status}`, count);
    }
    add('socket error', socketErrors);
    add('no answer', unanswered);
  }
  return [...counts].filter(([, count]) => count > 0).map(([kind, count]) => `${whole(count)} × ${kind}`);
}

export function describeRun(scenario: Targets, run: Run): string {
  const figures = [
    `${whole(rate(run, scenario))} a second`,
    `${whole(rateUnderLoad(run, scenario))} before merges`,
    `p99 ${run.p99Ms.toFixed(1)} ms`,
    `${whole(run.serverMb)} MB`,
  ];
  return [...figures, ...faults(scenario, [run])].join(', ');
}

export function verdicts(all: Measurement[]): Verdict[] {
  return all.flatMap((measurement) => {
    const { scenario, runs, stored } = measurement;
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
    if (scenario.maxRedisMicroseconds !== undefined) {
      const microseconds = median(measurement, (run) => (1e6 * run.redisCpuSeconds) / served(scenario, run));
      check(
        microseconds <= scenario.maxRedisMicroseconds,
        `${microseconds.toFixed(1)} µs in Redis, target at most ${scenario.maxRedisMicroseconds}`,
      );
    }
    if (scenario.minPerSecond !== undefined) {
      const slowest = sorted(measurement, rate)[0]!;
      check(
        slowest >= scenario.minPerSecond,
        `${whole(slowest)} a second in the slowest round, target at least ${whole(scenario.minPerSecond)}`,
      );
    }
    const peaksMb = runs.filter(({ warmUp }) => !warmUp).map((run) => run.serverMb);
    if (scenario.maxServerMb !== undefined && peaksMb[0]) {
      const peakMb = Math.max(...peaksMb);
      check(peakMb <= scenario.maxServerMb, `${whole(peakMb)} MB, target at most ${scenario.maxServerMb} MB`);
    }
    if (scenario.maxMemoryGrowth !== undefined && peaksMb[0] && peaksMb.length > 1) {
      const growth = peaksMb.at(-1)! / peaksMb[0];
      check(
        growth <= scenario.maxMemoryGrowth,
        `${growth.toFixed(2)} times the first round's memory in the last, target at most ${scenario.maxMemoryGrowth}`,
      );
    }
    if (stored !== undefined) {
      const answers = sum(runs.map((run) => served(scenario, run)));
      check(stored === answers, `${whole(stored)} counted for ${whole(answers)} served`);
    }
    const wrong = faults(scenario, runs);
    check(wrong.length === 0, wrong.join(', ') || `every request got ${scenario.status ?? 'a redirect'}`);
    return found;
  });
}

/** Markdown, ready for docs/performance.md. */
export function table(all: Measurement[]): string {
  const peak = (values: number[]): string => (values.at(-1) ? whole(values.at(-1)!) : '-');
  const microseconds =
    (cpuSeconds: Figure) =>
    (row: Measurement): string =>
      median(
        row,
        (run, scenario) => (1e6 * cpuSeconds(run, scenario)) / (served(scenario, run) || 1),
      ).toFixed(1);
  const columns: Record<string, (row: Measurement) => string> = {
    Scenario: (row) => row.scenario.name,
    'A second': (row) => whole(median(row, rate)),
    Range: (row) => `${whole(sorted(row, rate)[0]!)}-${peak(sorted(row, rate))}`,
    'Of bare': (row) => ratio(row, BARE, all)?.toFixed(2) ?? '-',
    'Before merges': (row) => whole(median(row, rateUnderLoad)),
    'p99 ms': (row) => median(row, (run) => run.p99Ms).toFixed(1),
    'Server MB': (row) => peak(sorted(row, (run) => run.serverMb)),
    'Redis MB': (row) => peak(sorted(row, (run) => run.redisMb)),
    'Server µs': microseconds((run) => run.serverCpuSeconds),
    'Redis µs': microseconds((run) => run.redisCpuSeconds),
    'wrk µs': microseconds((run) => run.cpuSeconds),
  };
  if (all.some(({ runs }) => runs.some((run) => run.busiestRedisSeconds < run.redisCpuSeconds)))
    columns['Busiest shard µs'] = microseconds((run) => run.busiestRedisSeconds);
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

export function atMost(name: string, value: number, target: number, unit: string): Verdict {
  return { met: value <= target, text: `${name}: ${value.toFixed(1)} ${unit}, target at most ${target}` };
}
