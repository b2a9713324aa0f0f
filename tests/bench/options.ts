import { Command, InvalidArgumentError } from 'commander';
import { otherShortener } from './other';
import { BARE, SCENARIOS, type Scenario } from './scenarios';

export interface Options {
  seconds: number;
  rounds: number;
  warmUp: number;
  scenarios: Scenario[];
}

interface Flags extends Omit<Options, 'scenarios'> {
  scenarios?: string;
  url?: string;
  codes?: string;
  pid?: number;
}

const NAMES = SCENARIOS.map(({ name }) => name);

const USUAL = SCENARIOS.filter(({ isExtra }) => !isExtra).map(({ name }) => name);

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** The named scenarios, and those that their targets are measured against. */
function select(names: string[]): Scenario[] {
  const wanted = new Set(names);
  for (const name of wanted) {
    const scenario = SCENARIOS.find((entry) => entry.name === name);
    if (!scenario) throw new Error(`There is no scenario "${name}". Choose from ${NAMES.join(', ')}.`);
    if (scenario.minRatio) wanted.add(scenario.minRatio.of);
  }
  return SCENARIOS.filter(({ name }) => wanted.has(name));
}

export function readOptions(): Options {
  const { scenarios, url, codes, pid, ...timing } = new Command('npm run bench --')
    .option('--seconds <n>', 'length of one run', wholeNumber(1, 3600), 30)
    .option('--rounds <n>', 'runs of each scenario', wholeNumber(1, 99), 3)
    .option('--warm-up <seconds>', 'unmeasured load before each run', wholeNumber(0, 60), 3)
    .option('--scenarios <names>', `comma-separated, from ${NAMES.join(', ')}`)
    .option('--url <address>', 'also measure the shortener that runs at this loopback address')
    .option('--codes <file>', 'its codes, one a line, the most visited first')
    .option('--pid <n>', 'its process, for the memory figure', wholeNumber(1, 2 ** 31))
    .parse()
    .opts<Flags>();

  const names = scenarios?.split(',');
  if (url === undefined && codes === undefined && pid === undefined) {
    return { ...timing, scenarios: select(names ?? USUAL) };
  }
  if (url === undefined || codes === undefined)
    throw new Error('Another shortener needs both --url and --codes.');
  return { ...timing, scenarios: [...select(names ?? [BARE]), otherShortener(url, codes, pid)] };
}
