import { createHash } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { caseOf } from "../engine/confirm.js";
import type { Counterexample } from "../engine/report.js";
import { InputError } from "../model/input-error.js";
import { LIMITS } from "../model/limits.js";
import { COUNTEREXAMPLE_FORMAT, type SavedCounterexample } from "./result-schemas.js";
import { readText } from "./text.js";
import { writeFileAtomic } from "./write-file.js";

export function digest(data: unknown): string {
  return createHash("sha256").update(JSON.stringify(data)).digest("hex").slice(0, 12);
}

/** Indented, but with each list of numbers on one line. */
function prettyJson(data: unknown): string {
  // A raw line break cannot occur inside a JSON string, so this touches lists only.
  return `${JSON.stringify(data, null, 2).replace(/\[\n[-\d.e+,\snul]*?\]/g, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "))}\n`;
}

/** Saves under a name made from the case, so that finding it again leaves one file. Returns the path. */
export function saveCounterexample(
  folder: string,
  claim: string,
  solver: string,
  counterexample: Counterexample,
): string {
  const { index, file, command, ...content } = counterexample;
  const saved: SavedCounterexample = { format: COUNTEREXAMPLE_FORMAT, claim, solver, ...content };
  const path = join(folder, `${claim}-${digest(caseOf(counterexample))}.json`);
  writeFileAtomic(path, prettyJson(saved));
  return path;
}

/** The counterexample files in a folder. Other JSON files, such as reports, may share it. */
export function counterexampleFiles(folder: string): string[] {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory()) throw new InputError(`${folder}: expected a folder, but it is a file`);
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.name.endsWith(".json") && !entry.isDirectory())
    .map((entry) => join(folder, entry.name))
    .filter(
      (path) =>
        /-[0-9a-f]{12}\.json$/.test(path) ||
        /"format"\s*:\s*"fejer\/counterexample@/.test(readText(path, LIMITS.fileBytes)),
    )
    .sort();
}
