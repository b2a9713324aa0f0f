import { chmod, mkdir } from 'node:fs/promises';
import { errorCode, errorText, StartError } from './errors';

export function dataFolderError(path: string, error: unknown): StartError {
  const cause = errorCode(error) ?? errorText(error);
  return new StartError(`Cannot use ${path} (${cause}). Set DATA_DIR to a folder that this user may write.`);
}

/** Makes a folder under DATA_DIR that only this user can open. */
export async function makePrivateFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await chmod(folder, 0o700);
  } catch (error) {
    throw dataFolderError(folder, error);
  }
}
