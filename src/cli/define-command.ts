import { Option, type Command, type CommandOptions } from 'commander';
import { HEALTH_STATES, LINK_STATES } from '$lib/domain/links/states';
import { CommandError } from './client/errors';
import { inFlagWords } from './client/link-flags';
import { report } from './client/output';

export const KEY_FLAG = ['--token <key>', 'a workspace’s key, in place of SHRINK_KEY'] as const;
export const WORKSPACE_FLAG = [
  '--workspace <id>',
  'the workspace, for the admin; a key has its own',
] as const;

function examplesText(examples: string[]): string {
  return ['', 'Examples:', ...examples.map((example) => `  ${example}`)].join('\n');
}

export function define(
  program: Command,
  name: string,
  description: string,
  examples: string[],
  options?: CommandOptions,
): Command {
  return program
    .command(name, options)
    .description(description)
    .option('--json', 'print JSON, one line for each result')
    .addHelpText('after', examplesText(examples));
}

/** Gives a command its work, and reports its failure in the form that its flags ask for. */
export function run(command: Command, work: () => Promise<void>): void {
  command.action(() =>
    work().catch((error: unknown) => {
      if (error instanceof CommandError) error.message = inFlagWords(error.message, error.field);
      report(command.opts(), error);
    }),
  );
}

/** Defines a command that has commands of its own, of which `list` is the default. Gives the function that adds one. */
export function defineGroup<Name extends string>(
  program: Command,
  name: string,
  description: string,
  examples: Record<Name, string>,
): (name: Name, description: string) => Command {
  const group = program
    .command(name)
    .description(description)
    .addHelpText('after', examplesText(Object.values(examples)));
  return (subName, subDescription) =>
    define(group, subName, subDescription, [examples[subName]], { isDefault: subName === 'list' })
      .option(...WORKSPACE_FLAG)
      .option(...KEY_FLAG);
}

/** Adds the list's filters. Each flag's help starts with `links`. */
export function addFilters(command: Command, links: 'only links' | 'the links'): Command {
  return command
    .option('--tag <tag>', `${links} with this tag`)
    .option('--domain <host>', `${links} on this domain`)
    .addOption(new Option('--state <state>', `${links} in this state`).choices(LINK_STATES))
    .addOption(
      new Option('--health <health>', `${links} whose last check found this`).choices(HEALTH_STATES),
    );
}
