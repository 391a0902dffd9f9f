import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { ERRNO } from '../kernel/errno.js';
import type { FileSystem, OpenFile } from '../kernel/host.js';
import { InputError } from '../support/errors.js';
import { confine } from './confine.js';
import { attempt, codeOf, isFile } from './files.js';

/** The result of `action`, or its failure as the error number that a program gets. */
function orErrno<T>(action: () => T): T | number {
  try {
    return action();
  } catch (thrown) {
    const code = codeOf(thrown);
    if (code === undefined) throw thrown;
    return code in ERRNO ? ERRNO[code as keyof typeof ERRNO] : ERRNO.EIO;
  }
}

function openFile(fd: number): OpenFile {
  return {
    read: (position, size) =>
      orErrno(() => {
        const bytes = Buffer.alloc(Math.max(0, Math.min(size, fs.fstatSync(fd).size - position)));
        return bytes.subarray(0, fs.readSync(fd, bytes, 0, bytes.length, position));
      }),
    write: (position, bytes) =>
      orErrno(() =>
        fs.writeSync(fd, bytes, 0, bytes.length, position) < bytes.length ? ERRNO.ENOSPC : 0,
      ),
    close: () => fs.closeSync(fd),
  };
}

/** The regular files in a folder of the host, for `--fs`. */
export class FolderFiles implements FileSystem {
  constructor(private readonly folder: string) {
    if (!attempt(`use ${folder} for --fs`, () => fs.statSync(folder).isDirectory())) {
      throw new InputError(`cannot use ${folder} for --fs: it is not a folder`);
    }
  }

  create(name: string): number {
    return this.at(name, (path) => {
      fs.writeFileSync(path, '');
      return 0;
    });
  }

  remove(name: string): number {
    return this.at(name, () => {
      // By its own name, so that removing a link leaves the file it points to.
      fs.unlinkSync(resolve(fs.realpathSync(this.folder), Buffer.from(name, 'latin1').toString()));
      return 0;
    });
  }

  open(name: string): OpenFile | number {
    return this.at(name, (path) => {
      const fd = orErrno(() => ({ writable: fs.openSync(path, 'r+') }));
      return openFile(typeof fd === 'number' ? fs.openSync(path, 'r') : fd.writable);
    });
  }

  private at<T>(name: string, action: (path: string) => T): T | number {
    return orErrno(() => {
      const path = confine(this.folder, name);
      const isAllowed = path !== undefined && (isFile(path) || !fs.existsSync(path));
      return isAllowed ? action(path) : ERRNO.EACCES;
    });
  }
}
