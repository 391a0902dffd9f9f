import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/**
 * The real path of the file that a user program calls `name` in `folder`, or undefined if `..`, an
 * absolute name or a symbolic link would lead outside. The file need not exist, but its folder must,
 * or this throws. Each character of `name` is a byte of UTF-8.
 */
export function confine(folder: string, name: string): string | undefined {
  const text = Buffer.from(name, 'latin1').toString();
  const root = realpathSync(folder);
  const isInside = (path: string): boolean => {
    const route = relative(root, path);
    return route !== '' && route.split(sep)[0] !== '..' && !isAbsolute(route);
  };
  const path = resolve(root, text);
  // Looking outside at all would tell the program what exists there.
  if (isAbsolute(text) || !isInside(path)) return undefined;
  const real = lstatSync(path, { throwIfNoEntry: false })
    ? realpathSync(path)
    : join(realpathSync(dirname(path)), basename(path));
  return isInside(real) ? real : undefined;
}
