import { margin } from "../claim/tally.js";
import { numbersIn } from "../edits/numbers.js";
import { complexity, isSimpler } from "../edits/simplify.js";
import { shapeOf } from "../model/matrix-data.js";
import { significantDigits } from "../numeric/digits.js";
import { BEYOND_DOUBT } from "../numeric/rounding.js";
import { counterexampleOf } from "../results/counterexample.js";
import type { Counterexample } from "../results/report.js";
import { shrink } from "../shrink/shrink.js";
import type { Searcher, Trial } from "./searcher.js";

/** Shrinking can get stuck, so up to this many separate failures are shrunk. */
const MOST_SHRUNK = 8;

export function isClearViolation({ outcome: { violation } }: Trial): boolean {
  if (violation === undefined) return false;
  return violation.at === undefined || violation.inequality.statistical === true || margin(violation.at) > BEYOND_DOUBT;
}

/** Whether a counterexample is small enough to check by hand. */
function isTiny({ instance, stepsize, parameters }: Counterexample): boolean {
  const { A, f = [], g = [] } = instance;
  const few = Math.max(...shapeOf(A), f.length + g.length) <= 2;
  return few && numbersIn([instance, stepsize, parameters]).every(({ value }) => significantDigits(value) <= 3);
}

/** Maximises tightness until the budget ends or a tiny counterexample is in hand. Returns the smallest, if any. */
export async function hunt(searcher: Searcher): Promise<Counterexample | undefined> {
  let smallest: Counterexample | undefined;
  const keep = async (trial: Trial): Promise<void> => {
    const found = counterexampleOf(trial.outcome);
    const shrunk = found && (await shrink(found, searcher.search));
    if (shrunk && (smallest === undefined || isSimpler(complexity(shrunk), complexity(smallest)))) smallest = shrunk;
  };
  for (let shrunk = 0; !searcher.done && shrunk < MOST_SHRUNK && !(smallest && isTiny(smallest)); ) {
    const restart = smallest ? undefined : searcher.best;
    const trial = await searcher.episode((testCase) => testCase, isClearViolation, restart);
    if (trial === undefined || !isClearViolation(trial)) continue;
    await keep(trial);
    shrunk++;
  }
  if (smallest === undefined && searcher.best !== undefined) await keep(searcher.best);
  return smallest;
}
