import { Command } from 'commander';
import { errorText } from '$lib/server/platform/errors';

// Each command is loaded when it runs, so that the server and the client never pay for each other.
const program = new Command('shrink').description('A self-hosted URL shortener');

program
  .command('serve')
  .description('run the server, with the settings of the environment and .env')
  .option('--no-fast-lane', 'send redirects through SvelteKit too, to compare the two')
  .action(async (options) => (await import('./serve')).serve(options));

try {
  await program.parseAsync();
} catch (error) {
  console.error(errorText(error));
  process.exitCode = 1;
}
