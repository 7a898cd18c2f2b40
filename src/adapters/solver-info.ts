import { ACCEPTS } from "../model/accepts.js";
import { PROMISES, PROTOCOL_CONTROLS } from "../model/case.js";
import { InputError, requireOneOf, showValue } from "../model/input-error.js";
import type { CompleteInfo, Solver, SolverInfo } from "../solver/solver.js";

/** What a solver said of itself, checked, with the defaults filled in. */
export function completeInfo(said: Partial<SolverInfo>): CompleteInfo {
  const promises = requireOneOf("level", said.promises, PROMISES, ["the solver's promises"]);
  // MATLAB writes a list of one as the item alone.
  const listed = promises === "algorithm-3.1" ? [said.controls ?? PROTOCOL_CONTROLS].flat() : [];
  const controls = listed.map((kind) => requireOneOf("control", kind, PROTOCOL_CONTROLS, ["the solver's controls"]));
  if (promises === "algorithm-3.1" && controls.length === 0)
    throw new InputError("the solver's controls: at least one is needed, got []");
  return {
    name: String(said.name ?? "unnamed").slice(0, 200),
    promises,
    accepts: requireOneOf("class", said.accepts ?? "any", ACCEPTS, ["the solver's accepts"]),
    controls: [...new Set(controls)],
    precision: requireOneOf("precision", said.precision ?? "double", ["double", "single"] as const, [
      "the solver's precision",
    ]),
  };
}

export function defineSolver(solver: Solver): Solver {
  if (typeof solver?.solve !== "function") {
    throw new InputError(`expected a solver, an object with promises and a solve function, got ${showValue(solver)}`);
  }
  completeInfo(solver);
  return solver;
}
