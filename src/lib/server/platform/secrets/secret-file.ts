// A secret that no setting gives is made once, into a file under DATA_DIR.
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { dataFolderError } from '../data-folder';
import { errorCode, StartError } from '../errors';
import { newToken, randomCode } from './tokens';

/**
 * Creates the secret's file. It is linked into place when complete, so that processes that start together read the
 * same secret.
 */
async function createFile(file: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  const draft = `${file}.${randomCode(8)}`;
  await writeFile(draft, `${newToken()}\n`, { mode: 0o600, flush: true });
  try {
    await link(draft, file);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  } finally {
    await rm(draft);
  }
}

/** Makes the file if it is missing. Throws a StartError that says what to fix. */
export async function secretInFile(file: string): Promise<string> {
  const text = await readFile(file, 'utf8')
    .catch(() => createFile(file).then(() => readFile(file, 'utf8')))
    .catch((error: unknown) => Promise.reject(dataFolderError(file, error)));
  if (text.trim().length < 16) throw new StartError(`${file} holds no token. Delete it to get a new one.`);
  return text.trim();
}
