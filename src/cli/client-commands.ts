import { Option, type Command } from 'commander';
import { LINK_SORTS } from '$lib/domain/links/states';
import { PERIODS } from '$lib/domain/statistics/periods';
import { ROLES } from '$lib/domain/workspaces/roles';

import { addLinkFlags, count, time } from './client/link-flags';
import { addFilters, defineGroup, define, KEY_FLAG, run, WORKSPACE_FLAG } from './define-command';
import { addChange, addChanges, addCheck } from './job-commands';
import { addCompare, addExport, addImport } from './moving-commands';

const LINK_HELP = 'a code, a short URL or a manage link';
const TOKEN_FLAG = ['--token <token>', 'a key, or a token for a link that was made elsewhere'] as const;
const DOMAIN_FLAG = ['--domain <host>', 'the domain that a code belongs to'] as const;

const GENERAL_HELP = `
Examples:
  shrink serve
  shrink shorten https://example.com/menu --alias menu --qr
  shrink stats menu
  shrink help shorten

Environment (also read from .env):
  SHRINK_URL   the server; by default the local one, at HOST and PORT
  SHRINK_KEY   a key, to work in its workspace
  ADMIN_TOKEN  the admin token; for a loopback server, found in DATA_DIR

Exit codes: 1 refused or partly done, 2 wrong usage, 3 no server answered.`;

function addShorten(program: Command): void {
  const command = define(program, 'shorten', 'make short links, and print their URLs', [
    'shrink shorten https://example.com/menu --alias menu --qr',
    'shrink shorten https://example.com/offer --ttl 7d --max-clicks 100',
    'shrink shorten < urls.txt > short.txt',
    'shrink shorten --csv < products.tsv > links.csv',
  ])
    .argument('[url...]', 'destinations; without any, the lines of standard input')
    .option('--token <token>', 'a workspace’s key, or the manage token of the link that the alias lies under')
    .option('--qr', 'also draw the QR code, on standard error')
    .addOption(
      new Option(
        '--line-for-line',
        'print an empty line for a blank or refused one; take a second column as the title',
      ).conflicts('json'),
    )
    .addOption(
      new Option('--csv', 'the same as CSV, with destination, short link and manage link').conflicts([
        'json',
        'lineForLine',
      ]),
    );
  const fields = addLinkFlags(command);
  run(command, async () =>
    (await import('./commands/shorten')).shorten(command.args, fields(), command.opts()),
  );
}

function addPeek(program: Command): void {
  const command = define(program, 'peek', 'show where a link leads, without counting a click', [
    'shrink peek menu',
    'shrink peek https://s.example/menu --json',
  ])
    .argument('<link>', LINK_HELP)
    .option(...DOMAIN_FLAG)
    .option(...TOKEN_FLAG);
  run(command, async () => (await import('./commands/peek')).peek(command.processedArgs[0], command.opts()));
}

function addStats(program: Command): void {
  const command = define(
    program,
    'stats',
    'show the clicks of a link, a tag, a domain or all links, with a chart',
    [
      'shrink stats menu',
      'shrink stats menu --period 7d',
      'shrink stats --tag spring --from 2030-03-01 --to 2030-05-31',
    ],
  )
    .argument('[link]', LINK_HELP)
    .addOption(new Option('--period <period>', 'what to count').choices(Object.keys(PERIODS)).default('all'))
    .option('--from <date>', 'the first day, in place of --period')
    .option('--to <date>', 'the last day')
    .option('--tag <tag>', 'the links with this tag')
    .option('--workspace <id>', 'the links of this workspace, for the admin')
    .option(...DOMAIN_FLAG)
    .option(...TOKEN_FLAG);
  run(command, async () =>
    (await import('./commands/stats')).stats(command.processedArgs[0], command.opts()),
  );
}

function addEdit(program: Command): void {
  const command = define(program, 'edit', 'change a link', [
    'shrink edit menu --url https://example.com/winter-menu',
    'shrink edit menu --no-expires --title "Winter menu"',
    'shrink edit menu --disable',
  ])
    .argument('<link>', LINK_HELP)
    .option(...TOKEN_FLAG);
  const fields = addLinkFlags(command);
  run(command, async () =>
    (await import('./commands/edit')).edit(command.processedArgs[0], fields(), command.opts()),
  );
}

function addDelete(program: Command): void {
  const command = define(program, 'delete', 'delete links; with a key or as the admin, into the trash', [
    'shrink delete menu',
    'shrink delete https://s.example/offer https://s.example/flyer',
  ])
    .argument('<link...>', LINK_HELP)
    .option(...DOMAIN_FLAG)
    .option('--permanent', 'skip the trash')
    .option(...TOKEN_FLAG);
  run(command, async () => (await import('./commands/delete')).deleteLinks(command.args, command.opts()));
}

function addTrash(program: Command): void {
  const command = define(program, 'trash', 'list deleted links, and restore them', [
    'shrink trash',
    'shrink trash --restore 0mjk2x1c4Ab3dE9fG',
  ])
    .addOption(
      new Option('--restore <id>', 'bring a link back, by its id or its code').conflicts(['purge', 'empty']),
    )
    .addOption(new Option('--purge <id>', 'delete a link for good').conflicts('empty'))
    .option('--empty', 'delete all of them for good')
    .option(...WORKSPACE_FLAG)
    .option(...KEY_FLAG);
  run(command, async () => (await import('./commands/trash')).trash(command.opts()));
}

function addList(program: Command): void {
  const command = define(program, 'list', 'list and search the links of a workspace or the server', [
    'shrink list',
    'shrink list winter menu --tag print',
    'shrink list --sort clicks --limit 10',
    'shrink list --state expired | cut -f1 | xargs shrink delete',
  ]).argument('[word...]', 'only links with these words in the code, the title or a destination');
  addFilters(command, 'only links')
    .addOption(new Option('--sort <order>', 'what comes first').choices(LINK_SORTS).default('newest'))
    .option('--limit <count>', 'stop after so many; by default all', count)
    .option(...WORKSPACE_FLAG)
    .option(...KEY_FLAG);
  run(command, async () => (await import('./commands/list')).list(command.args, command.opts()));
}

function addKeys(program: Command): void {
  const examples = {
    list: 'shrink keys',
    create: 'shrink keys create "Build job" --role creator --expires 2030-01-31',
    revoke: 'shrink keys revoke "Build job"',
  };
  const sub = defineGroup(program, 'keys', 'list, create and revoke a workspace’s keys', examples);

  const list = sub('list', 'show the keys, without their secrets');
  run(list, async () => (await import('./commands/keys')).listKeys(list.opts()));
  const create = sub('create', 'make a key, and print it this once')
    .argument('<name>', 'who or what uses it')
    .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).makeOptionMandatory())
    .option('--tag <tag>', 'for a reporter: only the links with this tag')
    .option('--expires <time>', 'when it stops working', time)
    .option('--secret <secret>', 'as the admin, keep another shortener’s key; - reads it from standard input')
    .option('--timed-signatures', 'also take YOURLS’s signatures with a timestamp');
  run(create, async () =>
    (await import('./commands/keys')).createKey(create.processedArgs[0], create.opts()),
  );
  const revoke = sub('revoke', 'stop a key, everywhere').argument('<key>', 'its id or its name');
  run(revoke, async () =>
    (await import('./commands/keys')).revokeKey(revoke.processedArgs[0], revoke.opts()),
  );
}

function addDoctor(program: Command): void {
  const command = define(
    program,
    'doctor',
    'check the set-up, where the server runs, and say what to change',
    ['shrink doctor', 'shrink doctor https://s.example'],
  ).argument('[address]', 'the public address, to test the way through the proxy too');
  run(command, async () => (await import('./doctor/doctor')).doctor(command.args[0], command.opts()));
}

/** The commands that use the REST API. */
export function addClientCommands(program: Command): void {
  for (const add of [
    addShorten,
    addPeek,
    addStats,
    addEdit,
    addDelete,
    addTrash,
    addList,
    addChange,
    addChanges,
    addCheck,
    addImport,
    addCompare,
    addExport,
    addKeys,
    addDoctor,
  ])
    add(program);
  program.addHelpText('after', GENERAL_HELP);
}
