import { EXTENSIONS } from "../geometry/accepted.js";
import { ACCEPTS } from "../model/accepts.js";
import { type ParameterRange, PROMISES, PROTOCOL_CONTROLS } from "../model/case.js";
import { InputError, type Path, requireOneOf, showValue } from "../model/input-error.js";
import { requireInteger, requireNumber, requireOrdered } from "../model/validate.js";
import type { CompleteInfo, Solver } from "../solver/solver.js";
import { isGiven, isObject } from "./misbehaved.js";
import { requireFreeName } from "./names.js";

const pathOf = (field: string): Path => [`the solver's ${field}`];

function flagFrom(given: unknown, path: Path): boolean {
  if (typeof (given ?? false) === "boolean") return given === true;
  throw new InputError(`must be true or false, got ${showValue(given)}`, path);
}

function fieldsOf(given: unknown, example: string, path: Path): Record<string, unknown> {
  if (isObject(given)) return given;
  throw new InputError(`expected an object such as ${example}, got ${showValue(given)}`, path);
}

function rangeFrom(given: unknown, path: Path): ParameterRange {
  const fields = fieldsOf(given, '{"min": 0.1, "max": 3}', path);
  for (const key of Object.keys(fields)) requireOneOf("field", key, ["min", "max", "integer"], path);
  const integer = flagFrom(fields.integer, [...path, "integer"]);
  const [min, max] = ["min", "max"].map((end) =>
    integer
      ? requireInteger(fields[end], -(2 ** 31), 2 ** 31 - 1, [...path, end])
      : requireNumber(fields[end], [...path, end]),
  );
  requireOrdered(min, max, path);
  return { min, max, ...(integer && { integer }) };
}

function rangesFrom(given: unknown): [string, ParameterRange][] {
  // MATLAB and R write an empty object as [].
  if ([given ?? []].flat().length === 0) return [];
  const path = pathOf("parameters");
  return Object.entries(fieldsOf(given, '{"relaxation": {"min": 0.1, "max": 3}}', path)).map(([name, range]) => {
    requireFreeName(name, path);
    return [name, rangeFrom(range, [...path, name])];
  });
}

/** MATLAB and R write a list of one as the item alone. */
function namesFrom<T extends string>(what: string, given: unknown, known: readonly T[], field: string): T[] {
  return [...new Set([given].flat().map((name) => requireOneOf(what, name, known, pathOf(field))))];
}

/** What a solver said of itself, checked, with the defaults filled in. */
export function completeInfo(said: Partial<CompleteInfo>): CompleteInfo {
  const promises = requireOneOf("level", said.promises, PROMISES, pathOf("promises"));
  const listed = promises === "algorithm-3.1" ? (said.controls ?? PROTOCOL_CONTROLS) : [];
  const controls = namesFrom("control", listed, PROTOCOL_CONTROLS, "controls");
  if (promises === "algorithm-3.1" && controls.length === 0)
    throw new InputError("the solver's controls: at least one is needed, got []");
  const ranges = rangesFrom(said.parameters);
  const understands = namesFrom("kind", said.understands ?? [], EXTENSIONS, "understands");
  return {
    name: String(said.name ?? "unnamed").slice(0, 200),
    promises,
    accepts: requireOneOf("class", said.accepts ?? "any", ACCEPTS, pathOf("accepts")),
    controls,
    precision: requireOneOf("precision", said.precision ?? "double", ["double", "single"], pathOf("precision")),
    ...(isGiven(said.rounding) && { rounding: requireOneOf("rounding", said.rounding, ["plain"], pathOf("rounding")) }),
    ...(flagFrom(said.converges, pathOf("converges")) && { converges: true }),
    ...(ranges.length > 0 && { parameters: Object.fromEntries(ranges) }),
    ...(understands.length > 0 && { understands }),
  };
}

export function defineSolver(solver: Solver): Solver {
  if (typeof solver?.solve !== "function") {
    throw new InputError(`expected a solver, an object with promises and a solve function, got ${showValue(solver)}`);
  }
  completeInfo(solver);
  return solver;
}
