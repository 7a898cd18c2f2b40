import type { CaseOptions } from "../../generators/cases.js";
import type { ClaimReport, Counterexample } from "../engine/report.js";
import { saveCounterexample } from "../formats/counterexample-folder.js";
import { InputError } from "../model/input-error.js";
import { isCallback, leafConstraints } from "../model/instance.js";
import type { SolverOptions } from "./runners.js";

/** The commands that repeat a failure. */

export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function flag(name: string, ...values: (string | number | undefined)[]): string[] {
  // Joined where the value begins with a dash, so that it cannot be read as an option.
  return values.flatMap((value) =>
    value === undefined ? [] : String(value).startsWith("-") ? [`--${name}=${value}`] : [`--${name}`, String(value)],
  );
}

export function pathArgument(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

/** A command with the solver and the loaded files added; none if the solver is an object, which no command can name. */
export function commandLine(
  words: readonly string[],
  { solver, timeout, load = [] }: SolverOptions & { load?: readonly string[] },
): string | undefined {
  if (solver !== undefined && "solve" in solver) return undefined;
  const named =
    solver === undefined ? [] : "module" in solver ? flag("solver", solver.module) : flag("solver-cmd", solver.command);
  return ["npx", "fejer", ...words, ...named, ...flag("timeout", timeout), ...flag("load", ...load)]
    .map(shellQuote)
    .join(" ");
}

/**
 * Saves a claim's smallest counterexample, and points its command at the file. A folder that cannot be written must not
 * cost the finding, so that is returned as a note.
 */
export function keepCounterexample(
  claim: ClaimReport,
  solverName: string,
  options: SolverOptions & { out?: string; load?: readonly string[] },
): string[] {
  const found: Counterexample | undefined = claim.counterexample;
  if (found === undefined || options.out === undefined || leafConstraints(found.instance).some(isCallback)) return [];
  try {
    const file = found.file ?? saveCounterexample(options.out, claim.id, solverName, found);
    claim.counterexample = { ...found, file, command: commandLine(["replay", pathArgument(file)], options) };
    return [];
  } catch (error) {
    if (error instanceof InputError) return [`A counterexample was not saved: ${error.message}`];
    throw error;
  }
}

function allNames(items: readonly unknown[]): items is string[] {
  return items.every((item) => typeof item === "string");
}

/** The flags that choose the same cases; none if a family was given as an object. */
export function selectionFlags(options: CaseOptions): string[] | undefined {
  const { families = [], controls = [] } = options;
  if (!allNames(families)) return undefined;
  return [
    flag("family", ...families),
    flag("control", ...controls),
    flag("iterations", options.iterations),
    flag("min-dimension", options.minDimension),
    flag("max-dimension", options.maxDimension),
    flag("max-constraints", options.maxConstraints),
    flag("beta", options.beta),
    flag("accepts", options.accepts),
    options.extremal === false ? ["--no-extremal"] : [],
  ].flat();
}

/** Generates one case of a check again. None if the check had objects among its options. */
export function caseCommand(
  seed: number,
  claim: string,
  { index }: Counterexample,
  options: CaseOptions &
    SolverOptions & { instances?: readonly unknown[]; claims?: readonly unknown[]; load?: readonly string[] },
): string | undefined {
  const { instances = [], claims = [] } = options;
  const flags = selectionFlags(options);
  if (flags === undefined || !allNames(instances) || !allNames(claims)) return undefined;
  const which = [flag("seed", seed), flag("case", index), flag("claim", claim)].flat();
  return commandLine(["check", ...instances.map(pathArgument), ...which, ...flags], options);
}
