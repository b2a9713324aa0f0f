import type { Command, CommandOptions } from 'commander';
import { CommandError } from './client/errors';
import { inFlagWords } from './client/link-flags';
import { report } from './client/output';

export const KEY_FLAG = ['--token <key>', 'a workspace’s key, in place of SHRINK_KEY'] as const;
export const WORKSPACE_FLAG = [
  '--workspace <id>',
  'the workspace, for the admin; a key has its own',
] as const;

export function examplesText(examples: string[]): string {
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
