import { Command } from 'commander';
import { errorText } from '$lib/server/platform/errors';

// Each command is loaded when it runs, so that the server and the client never pay for each other.
const program = new Command('shrink').description('A self-hosted URL shortener');

program
  .command('serve')
  .description('run the server, with the settings of the environment and .env')
  .option('--no-fast-lane', 'send redirects through SvelteKit too, to compare the two')
  .action(async (options) => (await import('./serve')).serve(options));

program
  .command('mcp')
  .description('give an AI assistant the tools of the server at SHRINK_URL, over standard input and output')
  .option('--admin', 'use the admin token from .env or the data folder too, not only from ADMIN_TOKEN')
  .addHelpText('after', '\nExamples:\n  shrink mcp\n  SHRINK_URL=https://s.example shrink mcp')
  .action(async (options) => (await import('./mcp')).mcp(options));

try {
  await program.parseAsync();
} catch (error) {
  console.error(errorText(error));
  process.exitCode = 1;
}
