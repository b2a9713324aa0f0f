// Brings the catalogues in src/translations into line with the messages in the source. With --check it changes
// nothing. Either way it fails if a translation is missing or does not fit its message.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { sep } from 'node:path';
import PO from 'pofile';
import { LANGUAGE_TAGS } from '../src/lib/domain/languages/languages';
import { messageKey } from '../src/lib/domain/languages/wording';

/** @typedef {{ other?: string, files: Set<string> }} Message */
/** @typedef {InstanceType<typeof PO.Item>} Item */

const LITERAL = String.raw`('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")`;
/** `t('…')`, `phrase('…')` and `plural('…', '…')`. */
const CALL = new RegExp(String.raw`(?<![\w.$])(?:(?:t|phrase)\(|plural\(\s*${LITERAL},)\s*${LITERAL}`, 'g');
const TEMPLATE_CALL = /(?<![\w.$])(t|phrase|plural)\(\s*`/;

const checksOnly = process.argv.includes('--check');
/** @type {string[]} */
const faults = [];

/** @param {string} literal */
const textOf = (literal) => literal.slice(1, -1).replace(/\\(.)/g, '$1');
/** @param {string} text @returns {string[]} */
const marksOf = (text) => text.match(/{\w+}|<\/?a>/g)?.sort() ?? [];

function findMessages() {
  /** @type {Map<string, Message>} */
  const messages = new Map();
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(ts|svelte)$/.test(name))
    .map((name) => `src/${name.replaceAll(sep, '/')}`);
  for (const file of files.sort()) {
    const source = readFileSync(file, 'utf8');
    if (TEMPLATE_CALL.test(source))
      faults.push(`${file}: write a message in quotes, with {name} for a value.`);
    for (const [, one, last = ''] of source.matchAll(CALL)) {
      const english = textOf(one ?? last);
      const message = messages.get(english) ?? { other: one && textOf(last), files: new Set() };
      messages.set(english, message);
      message.files.add(file);
    }
  }
  const byKey = new Map([...messages.keys()].map((english) => [messageKey(english), english]));
  for (const english of messages.keys()) {
    const twin = byKey.get(messageKey(english));
    if (twin !== english) faults.push(`“${english}” and “${twin}” have the same key. Reword one.`);
  }
  return messages;
}

/** @param {Item} item */
function faultOf({ msgid, msgid_plural, msgstr, flags }) {
  if (msgstr.length === 0 || msgstr.includes('')) return 'is not translated';
  if (flags.fuzzy) return 'is marked as needing work';
  const wanted = marksOf(msgid_plural ?? msgid);
  // A plural's form may spell its number out.
  const fits = msgstr.every((text) =>
    msgid_plural ? marksOf(text).every((mark) => wanted.includes(mark)) : `${marksOf(text)}` === `${wanted}`,
  );
  return fits ? null : `must be translated with exactly these marks: ${wanted.join(' ') || 'none'}`;
}

/** @param {string} language @param {Map<string, Message>} messages */
function updateCatalogue(language, messages) {
  const file = `src/translations/${language}.po`;
  const catalogue = existsSync(file) ? PO.parse(readFileSync(file, 'utf8')) : new PO();
  catalogue.headers.Language ||= language.replace('-', '_');
  catalogue.headers['Content-Type'] ||= 'text/plain; charset=UTF-8';
  catalogue.headers['Plural-Forms'] ||= 'nplurals=2; plural=(n != 1);';
  const forms = Number(/nplurals=(\d)/.exec(catalogue.headers['Plural-Forms'])?.[1]);
  const before = new Map(catalogue.items.map((item) => [item.msgid, item]));

  catalogue.items = [...messages].map(([english, { other, files }]) => {
    const item = before.get(english) ?? Object.assign(new PO.Item(), { msgid: english });
    // A page is sent the messages of its own files. An editor may have put several on one line.
    const hasMoved = item.references.join(' ') !== [...files].join(' ');
    if (checksOnly && before.has(english) && (hasMoved || (item.msgid_plural ?? undefined) !== other)) {
      faults.push(`${file}: “${english}” has moved or changed in the source.`);
    }
    const msgstr = Array.from({ length: other ? forms : 1 }, (_, form) => item.msgstr[form] ?? '');
    Object.assign(item, { msgid_plural: other ?? null, msgstr, references: [...files] });
    const fault = faultOf(item);
    if (fault) faults.push(`${file}: “${english}” ${fault}.`);
    return item;
  });
  if (!checksOnly) return writeFileSync(file, catalogue.toString());
  for (const english of before.keys()) {
    if (!messages.has(english)) faults.push(`${file}: “${english}” is not used.`);
  }
}

const messages = findMessages();
for (const language of LANGUAGE_TAGS) if (language !== 'en') updateCatalogue(language, messages);
if (faults.length > 0) {
  console.error(faults.join('\n'));
  if (checksOnly) console.error('`npm run translations` updates the catalogues. Then fill in what is empty.');
  process.exitCode = 1;
}
