/**
 * Paths as the operating system follows them. `join` and `resolve` of node:path cancel `link/..` as text, whereas the
 * system goes to the parent of the folder that the link leads to.
 */

import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";

const goesUp = (path: string): boolean => path.split(/[\\/]/).includes("..");

/** The path that leads from `folder` to `path`. Each `..` is left for the system to follow. */
export function pathFrom(folder: string, path: string): string {
  if (isAbsolute(path) || folder === ".") return path;
  if (folder === "" || !(goesUp(folder) || goesUp(path))) return join(folder, path);
  return folder.endsWith(sep) ? folder + path : folder + sep + path;
}

/** The absolute path with every link followed, so that two names of a file agree. The file need not exist. */
export function physicalPath(path: string): string {
  try {
    // Only the native function follows a link before the `..` after it.
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(physicalPath(dirname(path)), basename(path));
  }
}
