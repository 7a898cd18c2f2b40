import { requireProblem } from "../certificates/open.js";
import { Problem } from "../geometry/problem.js";
import { requireRunnable } from "../model/check-case.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { LIMITS } from "../model/limits.js";
import { COUNTEREXAMPLE_FORMAT, type Report } from "../results/report.js";
import { BinaryFile } from "./arrays/bytes.js";
import { References } from "./arrays/references.js";
import { conformInstance, measureInstance } from "./instance-dialects.js";
import { instanceSchema } from "./instance-schema.js";
import { quoteInfinities } from "./json/parse.js";
import { type Decoding, decodeJson, decodeJsonOrLines, readJsonFile } from "./json-file.js";
import { counterexampleSchema, reportSchema, type SavedCounterexample } from "./result-schemas.js";
import { isPipe, LONGEST_TEXT, readText } from "./text.js";

type Check = (instance: Instance) => unknown;

function withoutSchemaKey({ $schema, ...instance }: Instance & { $schema?: string }): Instance {
  return instance;
}

function decodeInstances(path: string, check: Check, several: boolean): Instance[] {
  // A saved counterexample may be larger than an instance file, and must never refer to another file.
  if (!isPipe(path) && new BinaryFile(path).at(0, 64).includes(COUNTEREXAMPLE_FORMAT)) {
    const instanceOf = ({ instance, start }: SavedCounterexample): Instance => ({ ...instance, start });
    const validate = (saved: SavedCounterexample): unknown => withinInstance(() => check(instanceOf(saved)));
    return [instanceOf(readJsonFile(path, counterexampleSchema, validate, LONGEST_TEXT))];
  }
  const text = quoteInfinities(readText(path, LIMITS.fileBytes));
  const references = new References(path);
  const decoding: Decoding<Instance> = {
    schema: instanceSchema,
    measure: (raw) => measureInstance(raw, references),
    conform: (raw) => conformInstance(raw, references),
    validate: (instance) => check(withoutSchemaKey(instance)),
  };
  return (several ? decodeJsonOrLines(path, text, decoding) : [decodeJson(path, text, decoding)]).map(withoutSchemaKey);
}

/** Reads an instance file and the arrays that it refers to, or the instance of a saved counterexample, and checks it. */
export function readInstance(path: string): Instance {
  return decodeInstances(path, requireProblem, false)[0];
}

/** Like `readInstance`, for a file that may hold an instance on each line, as `generate` prints them. */
export function readInstances(path: string, check: Check = requireProblem): Instance[] {
  return decodeInstances(path, check, true);
}

function withinInstance(action: () => unknown): void {
  try {
    action();
  } catch (error) {
    throw error instanceof InputError && error.path[0] !== "start" ? error.within("instance") : error;
  }
}

export function readCounterexample(path: string): SavedCounterexample {
  const validate = (saved: SavedCounterexample): void => {
    requireRunnable(saved);
    // The saved `solution` is not checked: it may be infeasible on purpose, if consistency was dropped.
    withinInstance(() => new Problem(saved.instance, saved.start));
  };
  return readJsonFile(path, counterexampleSchema, validate, LONGEST_TEXT);
}

export function readReport(path: string): Report {
  return readJsonFile(path, reportSchema, undefined, LONGEST_TEXT);
}
