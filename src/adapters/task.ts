import type { Problem } from "../geometry/problem.js";
import type { Case, ParameterRange } from "../model/case.js";
import { copyData } from "../model/instance.js";
import { denseRows } from "../model/matrix-data.js";
import { toArray } from "../numeric/vector.js";
import type { CompleteInfo, Task } from "../solver/solver.js";

/** A value for each declared parameter. If the case has no value for a parameter, the middle of its range is used. */
function valuesFor(ranges: Record<string, ParameterRange>, given: Case["parameters"] = {}): Record<string, number> {
  return Object.fromEntries(
    Object.entries(ranges).map(([name, { min, max, integer }]) => {
      const middle = (min + max) / 2;
      return [name, Object.hasOwn(given, name) ? given[name] : integer ? Math.floor(middle) : middle];
    }),
  );
}

/** A copy of the case, built from named fields so that nothing which gives the solution away can slip in. */
export function taskFor(
  { control, stepsize, iterations, tolerance, seed, parameters }: Case,
  { instance, beta, L, start }: Problem,
  info: CompleteInfo,
): Task {
  const { A, X = { kind: "space" }, f = [], g = [] } = instance;
  return copyData({
    instance: { A: info.understands?.includes("sparse") ? A : denseRows(A), X, f, g, beta, L },
    start: toArray(start),
    control,
    stepsize,
    iterations,
    tolerance,
    seed,
    parameters: info.parameters && valuesFor(info.parameters, parameters),
  });
}
