import type { StepChoice } from "../model/case.js";
import { SIDES, type Side } from "../model/instance.js";
import { argmax, distance, range } from "../numeric/vector.js";
import { kinkAllowance } from "./kinks.js";
import { referenceStep } from "./reference-step.js";
import type { Run } from "./run.js";

/** With more constraints than this tied within rounding, not every way of breaking the tie is tried. */
const MOST_TIED = 6;

interface Qualifying {
  /** In the set of Definition 3.1(a) however rounding falls. */
  surely: number[];
  /** In that set or not, depending on rounding. */
  perhaps: number[];
}

/** Which indices the α-most-violated control admits at step k. */
export function qualifying(run: Run, side: Side, k: number, alpha: number): Qualifying {
  const radii = run.values(side, k).map((value) => run.problem.radius(value));
  const threshold = alpha ** (1 / run.problem.beta) * radii[argmax(radii)];
  const doubt = 2 * run.radiusError(side, k);
  const indices = range(radii.length);
  return {
    surely: indices.filter((i) => radii[i] > threshold + doubt),
    perhaps: indices.filter((i) => Math.abs(radii[i] - threshold) <= doubt),
  };
}

/** The index set of step k, if the control leaves no choice. */
export function fixedIndices(run: Run, side: Side, k: number): number[] | undefined {
  const { count } = run.problem[side];
  const { kind } = run.case.control;
  if (kind === "parallel" || count === 0) return range(count);
  return kind === "cyclic" ? [((run.trace.stepsBefore ?? 0) + k - 1) % count] : undefined;
}

/** The index sets that step k may have used, likeliest first. `all` is false if there were too many to list. */
function candidateSets(run: Run, side: Side, k: number): { sets: (readonly number[])[]; all: boolean } {
  const said = run.trace.steps[k - 1] ?? {};
  const [reported, size] = side === "f" ? [said.I, said.mu?.length] : [said.J, said.nu?.length];
  const fixed = reported ?? fixedIndices(run, side, k);
  if (fixed !== undefined) return { sets: [fixed], all: true };
  const { control } = run.case;
  const indices = range(run.problem[side].count);
  if (control.kind !== "most-violated") return { sets: indices.map((i) => [i]), all: true };

  const values = run.values(side, k);
  const largest = values[argmax(values)];
  const alpha = control.alpha ?? 1;
  if (!(largest > 0) && size === undefined) return { sets: [[argmax(values)]], all: true };
  const { surely, perhaps } = qualifying(run, side, k, alpha);
  const sets = [indices.filter((i) => Math.max(0, values[i]) >= alpha * Math.max(0, largest))];
  // One most-violated index in place of all is a sound reading of the definition.
  for (const i of qualifying(run, side, k, 1).perhaps) sets.push([i]);
  const tied = perhaps.slice(0, MOST_TIED);
  for (let mask = 0; mask < 2 ** tied.length; mask++)
    sets.push([...surely, ...tied.filter((_, bit) => mask & (1 << bit))].sort((a, b) => a - b));
  const fitting = sets.filter((set) => set.length > 0 && set.length === (size ?? set.length));
  const distinct = [...new Map(fitting.map((set) => [set.join(), set])).values()];
  return { sets: distinct.length > 0 ? distinct : [sets[0]], all: perhaps.length <= MOST_TIED };
}

function weightsFor(indices: readonly number[], reported: readonly number[] | undefined): readonly number[] {
  return reported?.length === indices.length ? reported : indices.map(() => 1 / indices.length);
}

export interface ResolvedChoice extends StepChoice {
  /** No candidate explained the step, but there were too many to try them all. */
  unexplored?: boolean;
}

/** The choices of step k, as reported or else by default. A tie goes to the candidate that reproduces the step. */
export function resolveChoice(run: Run, k: number): ResolvedChoice {
  const said = run.trace.steps[k - 1] ?? {};
  if (
    said.stepsize !== undefined &&
    said.I &&
    said.J &&
    said.mu?.length === said.I.length &&
    said.nu?.length === said.J.length
  ) {
    return said as StepChoice;
  }
  const stepsize = said.stepsize ?? run.case.stepsize;
  const [forF, forG] = SIDES.map((side) => candidateSets(run, side, k));
  const choose = (I: readonly number[], J: readonly number[]): StepChoice => ({
    stepsize,
    I,
    J,
    mu: weightsFor(I, said.mu),
    nu: weightsFor(J, said.nu),
  });
  if (forF.sets.length * forG.sets.length > 1) {
    const missed: { choice: StepChoice; miss: number }[] = [];
    for (const I of forF.sets) {
      for (const J of forG.sets) {
        const choice = choose(I, J);
        const miss = distance(referenceStep(run.problem, run.x(k), choice), run.x(k + 1)) - run.error(k);
        if (miss <= 0) return choice;
        missed.push({ choice, miss });
      }
    }
    const allowance = kinkAllowance(run.problem, run.x(k), run.pointError(k));
    const atKink = missed.find(({ choice, miss }) => miss <= allowance(choice));
    if (atKink !== undefined) return atKink.choice;
  }
  return { ...choose(forF.sets[0], forG.sets[0]), unexplored: !(forF.all && forG.all) };
}
