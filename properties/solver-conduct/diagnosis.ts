import { direction, type Length, sideSum, stepAlong } from "../../src/claim/reference-step.js";
import type { Run } from "../../src/claim/run.js";
import type { Problem } from "../../src/geometry/problem.js";
import type { StepChoice } from "../../src/model/case.js";
import { showNumber } from "../../src/numeric/digits.js";
import { difference, distance, dot, moved, range, type Vector } from "../../src/numeric/vector.js";

/** A way of getting step (3.4) wrong. */
interface Mistake {
  id: string;
  description: string;
  step(x: Vector, choice: StepChoice, k: number): Vector;
}

function knownMistakes(problem: Problem): Mistake[] {
  const { A, L, beta } = problem;
  const along = (id: string, description: string, wrong: (x: Vector, choice: StepChoice) => Vector): Mistake => ({
    id,
    description,
    step: (x, choice) => stepAlong(problem, x, choice.stepsize, wrong(x, choice)),
  });
  const withLength = (id: string, description: string, length: Length): Mistake =>
    along(id, description, (x, choice) => direction(problem, x, choice, length));
  const positive = (value: number): number => Math.max(value, 0);
  const f = (x: Vector, choice: StepChoice): Vector => sideSum(problem, "f", x, choice);
  const g = (x: Vector, choice: StepChoice): Vector => A.applyTransposed(sideSum(problem, "g", x, choice));
  const transposed = along("transpose", "A is used where Aᵀ belongs", (x, choice) =>
    moved(f(x, choice), 1, A.apply(sideSum(problem, "g", x, choice))),
  );
  return [
    { id: "no-step", description: "the iterate does not move", step: (x) => x },
    along("g-ignored", "the g side is ignored", f),
    along("f-ignored", "the f side is ignored", g),
    ...(problem.n === problem.m ? [transposed] : []),
    {
      id: "no-projection",
      description: "the projection onto X is left out",
      step: (x, choice) => moved(x, -choice.stepsize, direction(problem, x, choice)),
    },
    withLength("exponent-1", "the exponent is 1 where it should be 1/β", (value) => positive(value) / L),
    withLength("exponent-beta", "the exponent is β where it should be 1/β", (value) => (positive(value) / L) ** beta),
    withLength("no-modulus", "the values are not divided by L", (value) => positive(value) ** (1 / beta)),
    withLength(
      "modulus-outside",
      "L divides after the power, not before it",
      (value) => positive(value) ** (1 / beta) / L,
    ),
    withLength(
      "no-positive-part",
      "satisfied constraints are used too: the positive part is missing",
      (value) => Math.sign(value) * (Math.abs(value) / L) ** (1 / beta),
    ),
    along("weights", "the weights are 1 each, so they do not sum to 1", (x, choice) =>
      direction(problem, x, { ...choice, mu: choice.I.map(() => 1), nu: choice.J.map(() => 1) }),
    ),
    along("in-place", "x is updated before the g side is evaluated", (x, choice) =>
      moved(f(x, choice), 1, g(moved(x, -choice.stepsize, f(x, choice)), choice)),
    ),
  ];
}

/** The factor on the stepsize that comes nearest to step k: Gauss–Newton, since the projection may bend the path. */
function fittedFactor(run: Run, k: number): number {
  const choice = run.choice(k);
  const along = direction(run.problem, run.x(k), choice);
  const landing = (factor: number): Vector => stepAlong(run.problem, run.x(k), factor * choice.stepsize, along);
  let [previous, factor] = [0, 1];
  for (let round = 0; round < 24; round++) {
    const secant = difference(landing(factor), landing(previous));
    const change = ((factor - previous) * dot(secant, difference(run.x(k + 1), landing(factor)))) / dot(secant, secant);
    if (!Number.isFinite(change) || Math.abs(change) < 1e-14) break;
    [previous, factor] = [factor, factor + change];
  }
  return factor;
}

function stepsizeMistakes(run: Run, step: number): Mistake[] {
  const scaled =
    (factorAt: (k: number) => number): Mistake["step"] =>
    (x, choice, k) =>
      stepAlong(run.problem, x, factorAt(k) * choice.stepsize, direction(run.problem, x, choice));
  const factor = fittedFactor(run, step);
  const size = `${showNumber(factor)} times as long as it should be`;
  const constant = {
    id: "constant-factor",
    description: `a constant factor: the step is ${size}`,
    step: scaled(() => factor),
  };
  const varying = {
    id: "varying-factor",
    description: `the stepsize changes without being reported: this step is ${size}`,
    step: scaled((k) => fittedFactor(run, k)),
  };
  // On a line every wrong step is some multiple of the right one.
  return run.problem.n > 1 ? [constant, varying] : [constant];
}

/** Of the mistakes that reproduce a wrong step, the one that reproduces most of the steps after it too. */
export function likelyCause(run: Run, step: number): Mistake | undefined {
  const explains = (mistake: Mistake, k: number): boolean =>
    distance(mistake.step(run.x(k), run.choice(k), k), run.x(k + 1)) <= 4 * run.error(k);
  const following = range(Math.min(16, run.steps - step)).map((i) => step + 1 + i);
  return [...knownMistakes(run.problem), ...stepsizeMistakes(run, step)]
    .filter((mistake) => explains(mistake, step))
    .map((mistake) => ({ mistake, score: following.filter((k) => explains(mistake, k)).length }))
    .sort((a, b) => b.score - a.score)[0]?.mistake;
}
