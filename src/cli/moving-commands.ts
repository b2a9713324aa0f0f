import { Option, type Command } from 'commander';
import { EXPORT_FORMATS } from '$lib/domain/transfer/export-formats';
import { PULL_SOURCES } from '$lib/domain/transfer/upload';
import { count } from './client/link-flags';
import { addFilters, define, KEY_FLAG, run, WORKSPACE_FLAG } from './define-command';

export function addImport(program: Command): void {
  const command = define(program, 'import', 'import links, or as the admin restore a backup', [
    'shrink import links.csv --dry-run',
    'shrink import links.csv',
    'shrink import shlink.csv --create-domains',
    'shrink import --from shlink --url https://s.example',
    'shrink import backup.jsonl.gz',
  ])
    .argument('[file]', 'a backup or another shortener’s export; by default standard input')
    .addOption(
      new Option(
        '--from <shortener>',
        'pull from a running server, with the key in SHRINK_FROM_KEY or asked for',
      ).choices(PULL_SOURCES),
    )
    .option('--url <address>', 'that server’s address')
    .option('--skipped <file>', 'write the skipped rows as CSV, to mend and import')
    .option('--dry-run', 'report what would happen, and write nothing')
    .option('--update', 'edit your links that the file names, in the columns that it has')
    .option('--url-column <column>', 'the destinations’ column, by name or number')
    .option('--code-column <column>', 'the codes’ column; 0 generates them')
    .option('--title-column <column>', 'the titles’ column; 0 leaves them out')
    .option('--domain <host>', 'put all links on this domain')
    .option('--create-domains', 'add each old host as a domain with its own links')
    .option('--workspace <id>', 'give the links to this workspace')
    .option(...KEY_FLAG);
  run(command, async () => (await import('./commands/import')).importFile(command.args[0], command.opts()));
}

export function addExport(program: Command): void {
  const format = new Option(
    '--format <format>',
    'a whole backup, a table, or a web server’s file; by default as the file’s name ends',
  );
  const command = define(program, 'export', 'write a backup, or the links as CSV or for a web server', [
    'shrink export backup.jsonl',
    'shrink export links.csv',
    'shrink export links.conf --format nginx',
    'shrink export | gzip > backup.jsonl.gz',
  ])
    .argument('[file]', 'replaced once the export is whole; by default standard output')
    .addOption(format.choices(EXPORT_FORMATS))
    .option('--search <words>', 'only links with these words in the code, the title or a destination');
  addFilters(command, 'only links')
    .option(...WORKSPACE_FLAG)
    .option(...KEY_FLAG);
  run(command, async () => (await import('./commands/export')).exportLinks(command.args[0], command.opts()));
}

export function addCompare(program: Command): void {
  const command = define(program, 'compare', 'check that each link leads where it does on the old server', [
    'shrink compare https://s.example',
    'shrink compare https://s.example --file links.csv --rate 50',
    'shrink compare http://192.0.2.7 --host a.example',
  ])
    .argument('<address>', 'the old server')
    .option('--leaving', 'the address is to replace Shrink, so a link that works only here is unsafe')
    .option('--domain <host>', 'the domain whose links to compare; by default that of the address')
    .option('--file <export>', 'the old server’s export: check every code in it too')
    .option('--host <host>', 'the name by which to ask the old server, once DNS has moved')
    .option('--rate <count>', 'at most so many requests a second to the old server', count, 5)
    .option(...WORKSPACE_FLAG)
    .option(...KEY_FLAG);
  run(command, async () =>
    (await import('./moving/compare')).compare(command.processedArgs[0], command.opts()),
  );
}
