// Makes a server believe that its disk has SHRINK_TEST_DISK_BYTES, which the local Redis's append-only file and the
// files that the server has open take up.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';

const { DATA_DIR = '', SHRINK_TEST_DISK_BYTES } = process.env;
const { open, statfs } = fs.promises;
/** @type {import('node:fs/promises').FileHandle[]} */
const files = [];

Object.assign(fs.promises, {
  /** @type {typeof open} */
  async open(...args) {
    const file = await open(...args);
    files.push(file);
    return file;
  },
  /** @param {string} path */
  async statfs(path) {
    const log = fs.statSync(join(DATA_DIR, 'redis/appendonlydir/appendonly.aof.1.incr.aof'));
    const used = files.reduce((sum, { fd }) => sum + (fd < 0 ? 0 : fs.fstatSync(fd).size), log.size);
    const blocks = Number(SHRINK_TEST_DISK_BYTES);
    return { ...(await statfs(path)), bsize: 1, blocks, bavail: blocks - used };
  },
});
syncBuiltinESMExports();
