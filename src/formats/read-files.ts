import { openProblem } from "../certificates/open.js";
import type { Report } from "../engine/report.js";
import { Problem } from "../geometry/problem.js";
import { requireRunnable } from "../model/check-case.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { instanceSchema } from "./instance-schema.js";
import { readJsonFile, readJsonOrLines } from "./json-file.js";
import { counterexampleSchema, reportSchema, type SavedCounterexample } from "./result-schemas.js";

function withoutSchemaKey({ $schema, ...instance }: Instance & { $schema?: string }): Instance {
  return instance;
}

/** Reads an instance file, and checks its sizes, its sets and its `solution`. */
export function readInstance(path: string): Instance {
  return withoutSchemaKey(readJsonFile(path, instanceSchema, openProblem));
}

/** The same for a file that may hold an instance on each line, as `generate` prints them. */
export function readInstances(path: string): Instance[] {
  return readJsonOrLines(path, instanceSchema, openProblem).map(withoutSchemaKey);
}

export function readCounterexample(path: string): SavedCounterexample {
  return readJsonFile(path, counterexampleSchema, (saved) => {
    requireRunnable(saved);
    try {
      // Its `solution` may be infeasible on purpose, where consistency was dropped.
      new Problem(saved.instance, saved.start);
    } catch (error) {
      throw error instanceof InputError && error.path[0] !== "start" ? error.within("instance") : error;
    }
  });
}

export function readReport(path: string): Report {
  return readJsonFile(path, reportSchema);
}
