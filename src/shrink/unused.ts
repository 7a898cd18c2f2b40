import { examine } from "../judge/examine.js";
import type { Case } from "../model/case.js";
import { caseOf, counterexampleOf, isTimeout } from "../results/counterexample.js";
import type { Counterexample } from "../results/report.js";
import type { Runner } from "../solver/solver.js";
import type { Shrinking } from "./shrink.js";

/**
 * Every case has a stepsize, a control, a tolerance, a seed and an A, and only trial can tell which of them a solver or a
 * claim reads. Each change keeps the hypotheses that the case met.
 */
function variations(testCase: Case, { info }: Runner): [name: string, changed: Partial<Case>][] {
  const { instance, start, stepsize, control, tolerance, seed } = testCase;
  const changes: ReturnType<typeof variations> = [
    ["tolerance", { tolerance: tolerance / 1024 || 1e-100 }],
    ["seed", { seed: seed ^ 1 }],
  ];
  if (info.promises !== "algorithm-3.1") {
    changes.push(["stepsize", { stepsize: 0.75 * stepsize }]);
    changes.push(["control", { control: { kind: control.kind === "parallel" ? "cyclic" : "parallel" } }]);
  }
  // With no g, A can still enter through θ = max(1, ‖A‖²).
  if (!instance.g?.length)
    changes.push(["A", { instance: { ...instance, A: [start.map((_, i) => Number(i === 0))] } }]);
  return changes;
}

function essence({ path, extras, failure: { inequality, step, left, right, details } }: Counterexample): string {
  return JSON.stringify([path, extras, inequality, step, left, right, details]);
}

/** A counterexample with the names of the settings that play no part in it, which reports then leave out. */
export async function withUnused(found: Counterexample, { claim, runner, signal }: Shrinking): Promise<Counterexample> {
  // Each trial would wait out the time limit.
  if (isTimeout(found)) return found;
  const testCase = caseOf(found);
  const unused: string[] = [];
  for (const [name, changed] of variations(testCase, runner)) {
    if (signal?.aborted) return found;
    const options = { dropped: found.dropped, hurried: true };
    const again = counterexampleOf((await examine({ ...testCase, ...changed }, [claim], runner, options)).outcomes[0]);
    if (again !== undefined && essence(again) === essence(found)) unused.push(name);
  }
  return { ...found, unused };
}
