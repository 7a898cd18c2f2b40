import { defineClaim } from "../../src/claim/claim.js";
import { preciseRadius, preciseValues } from "../../src/claim/precise-run.js";
import { chosen, referenceStep, stepAlong } from "../../src/claim/reference-step.js";
import type { Run } from "../../src/claim/run.js";
import type { Comparison, Inequality } from "../../src/claim/tally.js";
import { SIDES, type Side } from "../../src/model/instance.js";
import { showVector } from "../../src/numeric/digits.js";
import { precise, preciseSquaredDistance, ZERO } from "../../src/numeric/precise.js";
import { randomDirection, seededRandom } from "../../src/numeric/random.js";
import { addScaled, axis, distance, moved, norm, range, type Vector } from "../../src/numeric/vector.js";
import { likelyCause } from "./diagnosis.js";

/** Calls `visit` for each chosen constraint of step k, with its normal and a way to carry vectors into the space of x. */
function forChosen(
  run: Run,
  k: number,
  visit: (side: Side, index: number, weight: number, y: Vector, normal: Vector) => void,
): void {
  for (const side of SIDES) {
    const y = run.problem.argument(side, run.x(k));
    const { indices, weights } = chosen(run.choice(k), side);
    indices.forEach((index, position) => {
      const normal = new Float64Array(y.length);
      run.problem[side].functions[index].normal(y, normal);
      visit(side, index, weights[position], y, normal);
    });
  }
}

/** The axes; or, where there are too many to try, a few random directions, each of which crosses most kinks. */
function probingDirections(dimension: number): Vector[] {
  if (dimension <= 256) return range(dimension).map((i) => axis(dimension, i));
  const random = seededRandom("kinks", 0);
  return range(8).map(() => randomDirection(random, dimension));
}

/** How much of the step hangs on a normal that jumps within rounding of x_k, as at a tie between the pieces of a max. */
function kinkAllowance(run: Run, k: number): number {
  const { problem } = run;
  let allowance = 0;
  forChosen(run, k, (side, index, weight, y, normal) => {
    const gain = side === "g" ? problem.normA : 1;
    const nudge = 2 * Math.sqrt(y.length) * gain * run.pointError(k);
    const other = new Float64Array(y.length);
    let jump = 0;
    for (const along of probingDirections(y.length)) {
      for (const stride of [nudge, -nudge]) {
        problem[side].functions[index].normal(moved(y, stride, along), other);
        jump = Math.max(jump, distance(normal, other));
      }
    }
    allowance += Math.abs(weight) * problem.radius(run.values(side, k)[index]) * jump * gain;
  });
  return Math.abs(run.choice(k).stepsize) * allowance;
}

/** The step with its radii at 50 digits. They are the only part of it in which digits cancel. */
function carefulStep(run: Run, k: number): Vector {
  const { problem } = run;
  const values = { f: preciseValues(problem, "f", run.x(k)), g: preciseValues(problem, "g", run.x(k)) };
  const along = new Float64Array(problem.n);
  forChosen(run, k, (side, index, weight, _, normal) => {
    const length = preciseRadius(problem, values[side][index]).times(precise(weight)).toNumber();
    addScaled(along, length, side === "g" ? problem.A.applyTransposed(normal) : normal);
  });
  return stepAlong(problem, run.x(k), run.choice(k).stepsize, along);
}

export default defineClaim({
  id: "solver-steps",
  statement: "Each iterate is step (3.4) from the solver's own previous one.",
  hypotheses: [],
  check(run, tally) {
    const inequality: Inequality<Comparison & { step: number; expected: Vector }> = {
      text: "‖x_{k+1} − step (3.4) from x_k‖ ≤ 0",
      precisely: ({ step }) => [preciseSquaredDistance(carefulStep(run, step), run.x(step + 1)).sqrt(), ZERO],
      explain: ({ step, expected, left }) => {
        const { stepsize, I, J } = run.choice(step);
        const slip = likelyCause(run, step);
        const digits = Math.min(17, Math.max(6, Math.ceil(2 + Math.log10(norm(expected) / left))));
        const lines = [
          `from      ${showVector(run.x(step), digits)}, with stepsize ${stepsize}, I = [${I.join(", ")}], J = [${J.join(", ")}]`,
          `expected  ${showVector(expected, digits)}`,
          `actual    ${showVector(run.x(step + 1), digits)}`,
        ];
        return { cause: slip?.id, lines: slip === undefined ? lines : [...lines, `likely cause: ${slip.description}`] };
      },
    };
    for (let step = 1; step <= run.steps; step++) {
      const choice = run.choice(step);
      const expected = referenceStep(run.problem, run.x(step), choice);
      const left = distance(expected, run.x(step + 1));
      const slack = run.error(step);
      if (left > slack && (choice.unexplored || left <= slack + kinkAllowance(run, step))) continue;
      tally.compare(inequality, {
        left,
        right: 0,
        slack,
        couldFail: distance(expected, run.x(step)) > 2 * slack,
        step,
        expected,
      });
    }
  },
});
