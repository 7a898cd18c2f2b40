import { titled } from "../../src/claim/claim.js";
import { kinkAllowance } from "../../src/claim/kinks.js";
import { preciseRadius, preciseValues } from "../../src/claim/precise-run.js";
import { chosen, referenceStep, stepAlong } from "../../src/claim/reference-step.js";
import type { Run } from "../../src/claim/run.js";
import type { Comparison, Inequality } from "../../src/claim/tally.js";
import { SIDES } from "../../src/model/instance.js";
import { digitsToShowGap, showVector } from "../../src/numeric/digits.js";
import { precise, preciseSquaredDistance, ZERO } from "../../src/numeric/precise.js";
import { addScaled, distance, norm, type Vector } from "../../src/numeric/vector.js";
import { likelyCause } from "./diagnosis.js";

/** Step k with its radii at 50 digits. The radii are the only part of the step in which digits cancel. */
function preciseStep(run: Run, k: number): Vector {
  const { problem } = run;
  const values = { f: preciseValues(problem, "f", run.x(k)), g: preciseValues(problem, "g", run.x(k)) };
  const along = new Float64Array(problem.n);
  for (const side of SIDES) {
    const y = problem.argument(side, run.x(k));
    const { indices, weights } = chosen(run.choice(k), side);
    indices.forEach((index, position) => {
      const normal = new Float64Array(y.length);
      problem[side].functions[index].normal(y, normal);
      const length = preciseRadius(problem, values[side][index]).times(precise(weights[position])).toNumber();
      addScaled(along, length, side === "g" ? problem.A.applyTransposed(normal) : normal);
    });
  }
  return stepAlong(problem, run.x(k), run.choice(k).stepsize, along);
}

export default titled({
  id: "solver-steps",
  title: "Each iterate is the paper's step",
  topic: "solver-conduct",
  statement: "Each iterate is step (3.4) from the solver's own previous one.",
  hypotheses: [],
  check(run, tally) {
    const inequality: Inequality<Comparison & { step: number; expected: Vector }> = {
      text: "‖x_{k+1} − step (3.4) from x_k‖ ≤ 0",
      precisely: ({ step }) => [preciseSquaredDistance(preciseStep(run, step), run.x(step + 1)).sqrt(), ZERO],
      explain: ({ step, expected, left }) => {
        const { stepsize, I, J } = run.choice(step);
        const mistake = likelyCause(run, step);
        const digits = digitsToShowGap(norm(expected), left);
        const lines = [
          `from      ${showVector(run.x(step), digits)}, with stepsize ${stepsize}, I = [${I.join(", ")}], J = [${J.join(", ")}]`,
          `expected  ${showVector(expected, digits)}`,
          `actual    ${showVector(run.x(step + 1), digits)}`,
        ];
        return {
          cause: mistake?.id,
          lines: mistake === undefined ? lines : [...lines, `likely cause: ${mistake.description}`],
        };
      },
    };
    for (let step = 1; step <= run.steps; step++) {
      const choice = run.choice(step);
      const expected = referenceStep(run.problem, run.x(step), choice);
      const left = distance(expected, run.x(step + 1));
      const slack = run.error(step);
      const kinks = (): number => kinkAllowance(run.problem, run.x(step), run.pointError(step))(choice);
      if (left > slack && left <= slack + kinks()) continue;
      if (left > slack && choice.unexplored) {
        tally.withhold("tie", { step });
        continue;
      }
      const couldFail = distance(expected, run.x(step)) > 2 * slack;
      tally.compare(inequality, { left, right: 0, slack, couldFail, step, expected });
    }
  },
});
