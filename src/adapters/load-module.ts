import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, messageOf } from "../model/input-error.js";
import { packageFile } from "./package-files.js";

/** Where each name under which this package can be imported leads, as package.json has it. */
function ownExports(): Record<string, string> {
  const { name, exports } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));
  const folderOf = (pattern: string): string => pattern.replace(/\/\*$/, "");
  return Object.fromEntries(
    Object.entries<string | { default: string }>(exports).map(([subpath, target]) => [
      name + folderOf(subpath).slice(1),
      packageFile(folderOf(typeof target === "string" ? target : target.default)),
    ]),
  );
}

/** The exports of a TypeScript or JavaScript file that the user named. */
export async function loadModule(path: string): Promise<Record<string, unknown>> {
  if (!existsSync(path)) throw new InputError(`${path}: no such file`);
  const { createJiti } = await import("jiti");
  // The module's imports of fejer lead to this copy, installed or not, and its imports of fast-check to the copy that
  // will run its arbitraries. Turning jiti's interop off would speed up calls between the user's files, but would break
  // every default import of a CommonJS package.
  const alias = { ...ownExports(), "fast-check": fileURLToPath(import.meta.resolve("fast-check")) };
  const jiti = createJiti(import.meta.url, { alias });
  try {
    // The operating system resolves the folder, since `link/..` is not the folder that holds the link.
    return await jiti.import(join(realpathSync.native(dirname(path)), basename(path)));
  } catch (error) {
    throw new InputError(`${path} could not be loaded: ${messageOf(error)}`);
  }
}
