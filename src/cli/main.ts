import { Command, CommanderError } from 'commander';
import { errorText } from '$lib/server/platform/errors';
import { version } from '../../package.json';
import { EXIT } from './client/errors';

// Each command is loaded when it runs, so that the server and the client never pay for each other.
const program = new Command('shrink')
  .description('A self-hosted URL shortener')
  .version(version)
  .exitOverride()
  .configureHelp({ subcommandTerm: (command) => command.name() });

program
  .command('serve')
  .description('run the server, with the settings of the environment and .env')
  .option('--no-fast-lane', 'send redirects and new links through SvelteKit too, to compare the two')
  .addHelpText('after', '\nExamples:\n  shrink serve\n  PORT=8080 ORIGIN=https://s.example shrink serve')
  .action(async (options) => (await import('./serve')).serve(options));

program
  .command('mcp')
  .description('give an AI assistant the tools of the server at SHRINK_URL, over standard input and output')
  .option('--admin', 'use the admin token from .env or the data folder too, not only from ADMIN_TOKEN')
  .addHelpText(
    'after',
    '\nExamples:\n  shrink mcp\n  SHRINK_URL=https://s.example SHRINK_KEY=shk_… shrink mcp',
  )
  .action(async (options) => (await import('./mcp')).mcp(options));

if (process.argv[2] !== 'serve') (await import('./client-commands')).addClientCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its message, or the help or version that was asked for.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  } else {
    console.error(errorText(error));
    process.exitCode = EXIT.failed;
  }
}
