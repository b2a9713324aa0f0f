import type { Command } from 'commander';
import { addLinkFlags, tags } from './client/link-flags';
import { addFilters, defineGroup, define, KEY_FLAG, run, WORKSPACE_FLAG } from './define-command';

/** The arguments and flags that `selectionOf` reads. */
function withSelection(command: Command): Command {
  command
    .argument('[code...]', 'the links, in place of a filter')
    .option('--all', 'every link')
    .option('--search <words>', 'the links with these words in the code, the title or a destination');
  return addFilters(command, 'the links')
    .option(...WORKSPACE_FLAG)
    .option(...KEY_FLAG);
}

export function addChange(program: Command): void {
  const command = withSelection(
    define(program, 'change', 'change many links at once, in a way that can be undone', [
      'shrink change --all --from https://old.example --to https://new.example --dry-run',
      'shrink change --tag spring --expires 2030-06-01',
      'shrink change menu flyer --add-tags print',
    ]),
  )
    .option('--from <url>', 'the start of the destinations to replace')
    .option('--to <url>', 'what takes its place')
    .option('--use-moved', 'take the new address of each link that a check found moved')
    .option('--add-tags <list>', 'tags to add, separated by commas', tags)
    .option('--remove-tags <list>', 'tags to take away', tags)
    .option('--dry-run', 'show what would change, and change nothing');
  const fields = addLinkFlags(command);
  run(command, async () =>
    (await import('./commands/change')).change(command.args, fields(), command.opts()),
  );
}

export function addCheck(program: Command): void {
  const command = withSelection(
    define(program, 'check', 'have the server check destinations; exits with 1 if any is broken', [
      'shrink check --all',
      'shrink check --tag print --fill-titles',
    ]),
  ).option('--fill-titles', 'give links without a title that of their page');
  run(command, async () => (await import('./commands/check')).check(command.args, command.opts()));
}

export function addChanges(program: Command): void {
  const examples = {
    list: 'shrink changes',
    undo: 'shrink changes undo ID',
    finish: 'shrink changes finish ID',
  };
  const sub = defineGroup(program, 'changes', 'list, undo and finish changes of many links', examples);

  const list = sub('list', 'show the recent changes');
  run(list, async () => (await import('./commands/change')).listChanges(list.opts()));
  const undo = sub('undo', 'take a change back').argument('<id>', 'the change');
  run(undo, async () => (await import('./commands/change')).undoChange(undo.processedArgs[0], undo.opts()));
  const finish = sub('finish', 'go on with a change that broke off').argument('<id>', 'the change');
  run(finish, async () =>
    (await import('./commands/change')).finishChange(finish.processedArgs[0], finish.opts()),
  );
}
