import type { ControlKind } from "../../model/case.js";
import { InputError, showValue } from "../../model/input-error.js";
import type { Catalogue } from "../../plan/catalogue.js";
import { selectionIn } from "../../plan/options.js";
import { makePlan, type Plan } from "../../plan/plan.js";
import type { CheckOptions } from "../check.js";
import type { Entrant, SolverGroup } from "./solver-group.js";

type Unshared =
  "solver" | "converges" | "claims" | "conjectures" | "assuming" | "workers" | "shard" | "expectedFailures";

export interface CompareOptions extends Omit<CheckOptions, Unshared> {
  /** In order. With `same`, each is compared with the first. */
  solvers: readonly Entrant[];
  /** Check the claim `solvers-agree`, and return a report as `check` does. */
  same?: boolean;
  /** With `same`: run this saved counterexample again, and no other case. */
  replay?: string;
}

export function requireSound(options: CompareOptions): void {
  const { solvers, same } = options ?? {};
  if (!Array.isArray(solvers)) throw new InputError(`expected a list, got ${showValue(solvers)}`, ["solvers"]);
  if (solvers.length < (same ? 2 : 1)) {
    const least = same ? "--same needs two solvers" : "compare needs a solver";
    throw new InputError(
      `${least} at least, got ${solvers.length}. Name each with --solver or --solver-cmd, or give --solver built-in`,
    );
  }
  const stray = solvers.findIndex((solver) => solver !== "built-in" && (typeof solver !== "object" || solver === null));
  if (stray >= 0) {
    const forms = 'a solver, { module }, { command } or "built-in"';
    throw new InputError(`expected ${forms}, got ${showValue(solvers[stray])}`, ["solvers", stray]);
  }
  const misplaced = same ? undefined : (["replay", "case"] as const).find((name) => options[name] !== undefined);
  if (misplaced !== undefined) throw new InputError(`--${misplaced} goes with --same`);
}

/** Under these, two correct solvers may choose different indices. */
export const FREE_CONTROLS: readonly ControlKind[] = ["stochastic", "intermittent", "shuffled"];

/** The plan of cases that every solver of the group takes. */
export function planFor({ info }: SolverGroup, seed: number, catalogue: Catalogue, options: CompareOptions): Plan {
  const unknown = options.controls?.find((kind) => !info.controls.includes(kind));
  if (unknown !== undefined)
    throw new InputError(
      `the control ${showValue(unknown)} is not one that all the solvers have: ${info.controls.join(", ")}`,
    );
  const fixed = options.same ? info.controls.filter((kind) => !FREE_CONTROLS.includes(kind)) : [];
  const controls = options.controls ?? (fixed.length > 0 ? fixed : info.controls);
  const plan = makePlan({ seed, solver: { ...info, builtIn: false }, selection: selectionIn(options) }, catalogue);
  return { ...plan, caseOptions: { ...plan.caseOptions, controls } };
}
