import { preciseUpperSquare, preciseViolationRadius } from "../../src/claim/precise-run.js";
import type { Run } from "../../src/claim/run.js";
import type { Inequality, Tally } from "../../src/claim/tally.js";
import { showNumber } from "../../src/numeric/digits.js";
import { precise } from "../../src/numeric/precise.js";
import { squareSlack } from "../../src/numeric/rounding.js";
import type { AtStep } from "./basic-inequality.js";
import { gatheredErrors } from "./convergence.js";
import { complexityBound, type Regime } from "./regimes.js";

export function complexityText(regime: Regime, run: Run): string {
  return `B = ${run.constants.s === 1 ? "" : "s "}d_1² / (${regime.symbol} ε²)`;
}

/** The iterates that the case allows. A solver may stop sooner once it is feasible. */
export function budgetedIterates(run: Run): number {
  return Math.max(run.steps, run.case.iterations) + 1;
}

/**
 * Some iterate among the first ⌊B⌋ + 1 is δ-feasible, for every δ at once. If the least radius among the first k
 * iterates is m, none of them is δ-feasible for any ε < m, so the theorem needs k ≤ B at ε = m.
 */
export function checkComplexity(regime: Regime, run: Run, tally: Tally): void {
  const { constants, problem } = run;
  if (!(constants.c > 0)) return;
  const inequality: Inequality<AtStep & { best: number }> = {
    text: `iterates before the first δ-feasible one ≤ ${complexityText(regime, run)}`,
    precisely: ({ step, best }) => {
      const epsilon = preciseViolationRadius(problem, run.x(best));
      return [
        precise(step),
        preciseUpperSquare(run, 1)
          .times(constants.s)
          .div(regime.preciseGain(run).times(epsilon.pow(2))),
      ];
    },
    explain: ({ best }) => ({ lines: [`for any δ just under ${showNumber(problem.violation(run.x(best)))}`] }),
  };
  const { upper } = run.distance(1);
  const gathered = gatheredErrors(run);
  let best = 1;
  let couldFail: boolean | undefined;
  for (let step = 1; step <= run.steps + 1; step++) {
    if (run.radius(step) < run.radius(best)) best = step;
    const epsilon = run.radius(best) - Math.max(run.radiusError("f", best), run.radiusError("g", best));
    if (!(epsilon > 0)) return;
    const right = complexityBound(regime, constants, upper, epsilon);
    const slack = (right * squareSlack(gathered[step - 1], upper, upper)) / upper ** 2;
    // B is least at the start's own radius. If the budget is within even that, no run could have gone over.
    couldFail ??= budgetedIterates(run) > right + slack;
    tally.compare(inequality, { left: step, right, slack, couldFail, step, best });
  }
}
