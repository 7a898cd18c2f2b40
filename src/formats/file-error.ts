import { InputError, messageOf } from "../model/input-error.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  EISDIR: "it is a directory",
  ENOTDIR: "a part of the path is not a directory",
  EEXIST: "a part of the path is not a directory",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EPIPE: "its reader has closed the pipe",
  ELOOP: "its links form a loop",
  ENAMETOOLONG: "the name is too long",
};

/** An error of the file system as the user should see it. */
export function explainFileError(error: unknown, action: "read" | "write", path: string): InputError {
  if (error instanceof InputError) return error;
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
  return new InputError(`${path}: cannot ${action}: ${cause}`);
}

/** Does something to a file, and explains any error of the file system. */
export function onFile<T>(action: "read" | "write", path: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw explainFileError(error, action, path);
  }
}

export function changedWhileRead(path: string): InputError {
  return new InputError(`${path}: the file changed while it was being read`);
}

/** An error that begins `FILE:LINE:COLUMN:`. */
export function errorAt(file: string, text: string, offset: number, message: string): InputError {
  let line = 1;
  let lineStart = 0;
  for (const lineEnd of text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
    line++;
    lineStart = lineEnd.index + lineEnd[0].length;
  }
  return new InputError(`${file}:${line}:${offset - lineStart + 1}: ${message}`);
}
