import type { Witness } from "../../src/certificates/solution-set.js";
import { preciseRadius, preciseValues } from "../../src/claim/precise-run.js";
import { chosen } from "../../src/claim/reference-step.js";
import { type Run, spread } from "../../src/claim/run.js";
import type { Comparison, Inequality, Tally } from "../../src/claim/tally.js";
import { SIDES } from "../../src/model/instance.js";
import { type Precise, precise, preciseSquaredDistance, preciseSum } from "../../src/numeric/precise.js";
import { squareSlack } from "../../src/numeric/rounding.js";
import { distance, squaredDistanceDrop, type Vector } from "../../src/numeric/vector.js";

export interface AtWitness extends Comparison {
  step: number;
  witness: Vector;
}

/** ‖x_k − z‖² − ‖x_{k+1} − z‖² */
export function preciseDrop(run: Run, { step, witness }: AtWitness): Precise {
  return preciseSquaredDistance(run.x(step), witness).minus(preciseSquaredDistance(run.x(step + 1), witness));
}

/** The solutions to hold each step against: the run's own, and at `exposed` of the steps the one that it serves worst. */
export function witnessesByStep(run: Run, exposed: number): (k: number) => readonly Witness[] {
  const steps = new Set(spread(run.steps, exposed));
  return (k) => {
    const worst = steps.has(k) ? run.exposing(k) : undefined;
    return worst === undefined ? run.witnesses : [...run.witnesses, worst];
  };
}

export function dropSlack(run: Run, k: number, { point, error }: Witness): number {
  const before = distance(run.x(k), point);
  // The triangle inequality would do, but a step may be far longer than the distance when a hypothesis is dropped.
  return squareSlack(run.error(k) + error, before, distance(run.x(k + 1), point));
}

/** Σ r² over I_k and J_k, each term times its weight if `weighted`. */
export function squaredRadii(run: Run, weighted: boolean): (k: number) => number {
  const { problem } = run;
  const image = new Float64Array(problem.m);
  return (k) => {
    const { I, J, mu, nu } = run.choice(k);
    const x = run.x(k);
    if (J.length > 0) problem.A.apply(x, image);
    let sum = 0;
    for (let i = 0; i < I.length; i++)
      sum += (weighted ? mu[i] : 1) * problem.radius(problem.f.functions[I[i]].value(x)) ** 2;
    for (let j = 0; j < J.length; j++)
      sum += (weighted ? nu[j] : 1) * problem.radius(problem.g.functions[J[j]].value(image)) ** 2;
    return sum;
  };
}

export function preciseSquaredRadii(run: Run, k: number, weighted: boolean): Precise {
  const terms = SIDES.flatMap((side) => {
    const values = preciseValues(run.problem, side, run.x(k));
    const { indices, weights } = chosen(run.choice(k), side);
    return indices.map((index, i) =>
      preciseRadius(run.problem, values[index])
        .pow(2)
        .times(precise(weighted ? weights[i] : 1)),
    );
  });
  return preciseSum(terms);
}

export interface PromisedDrop {
  text: string;
  at(k: number): number;
  precisely(k: number): Precise;
}

/** Holds every step to: promised ≤ ‖x_k − z‖² − ‖x_{k+1} − z‖². */
export function checkDrop(run: Run, tally: Tally, promised: PromisedDrop): void {
  const inequality: Inequality<AtWitness> = {
    text: `${promised.text} ≤ ‖x_k − z‖² − ‖x_{k+1} − z‖²`,
    precisely: (at) => [promised.precisely(at.step), preciseDrop(run, at)],
  };
  const witnessesAt = witnessesByStep(run, 2);
  for (let step = 1; step <= run.steps; step++) {
    const left = promised.at(step);
    if (left === 0 && distance(run.x(step), run.x(step + 1)) === 0) continue;
    for (const witness of witnessesAt(step)) {
      const right = squaredDistanceDrop(run.x(step), run.x(step + 1), witness.point);
      const slack = dropSlack(run, step, witness);
      tally.compare(inequality, { left, right, slack, couldFail: left > 2 * slack, step, witness: witness.point });
    }
  }
}
