import { rm } from 'node:fs/promises';
import { onTestFinished } from 'vitest';
import { tempFolder } from './processes';
import { startShrink, type Settings, type Shrink, type ShrinkOptions } from './server';

/** A server that stops when the current Vitest test ends, even if it fails. */
export async function shrinkForTest(settings?: Settings, options?: ShrinkOptions): Promise<Shrink> {
  const shrink = await startShrink(settings, options);
  onTestFinished(shrink.stop);
  return shrink;
}

/** A folder that is removed when the current Vitest test ends. */
export function folderForTest(): string {
  const folder = tempFolder();
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}
