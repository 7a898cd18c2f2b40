import { isInX, isSolution } from "../../certificates/membership.js";
import { SolutionSet } from "../../certificates/solution-set.js";
import type { Run } from "../../claim/run.js";
import { centredAt, halfspace } from "../../edits/geometry.js";
import { type Leaf, numbersIn, withValue } from "../../edits/numbers.js";
import { restate, tryProblem } from "../../edits/restate.js";
import { geometryOf, structuralEdits } from "../../edits/simplify.js";
import type { Problem } from "../../geometry/problem.js";
import type { Case } from "../../model/case.js";
import { type Instance, SIDES } from "../../model/instance.js";
import { gaussian, type Random, randomDirection, randomItem } from "../../numeric/random.js";
import { difference, dot, moved, norm, normalize, toArray, toVector } from "../../numeric/vector.js";
import { withStepsize } from "./spoil.js";

/** The neighbours of a case that the search tries. */

/** Puts the start back in X and the solution back in S, where they were so before the edit. */
function mended({ case: testCase, problem, solutions }: Run, edited: Instance | undefined): Case | undefined {
  const after = edited && tryProblem({ ...edited, beta: undefined, L: 1 });
  if (after?.solution === undefined) return undefined;
  const start = after.start.slice();
  if (isInX(problem, problem.start)) after.X.project(start);
  let solution = after.solution;
  if (solutions.consistent && !isSolution(after, solution)) {
    const found = new SolutionSet(tryProblem({ ...after.instance, solution: undefined }) as Problem).bracket(
      solution,
    ).point;
    if (found === undefined) return undefined;
    solution = found;
  }
  return restate(testCase, problem, { ...after.instance, start: toArray(start), solution: toArray(solution) });
}

/** A Gaussian step, of relative size σ, on one vector or number of the instance, or on all of them. */
export function perturb(run: Run, sigma: number, random: Random): Case | undefined {
  const { instance, reach } = run.problem;
  const groups = new Map<string, Leaf[]>();
  for (const leaf of numbersIn({ ...geometryOf(instance), solution: undefined })) {
    const key =
      leaf.path[0] === "A" ? "A" : leaf.path.slice(0, typeof leaf.path.at(-1) === "number" ? -1 : undefined).join();
    groups.set(key, [...(groups.get(key) ?? []), leaf]);
  }
  const all = [...groups.values()];
  let edited = instance;
  for (const group of random() < 0.25 ? all : [randomItem(random, all)]) {
    const size = Math.max(...group.map(({ value }) => Math.abs(value)));
    const isLength = ["offset", "lower", "upper", "start", "center"].some((key) => group[0].path.includes(key));
    const scale = (sigma * (isLength ? reach : size || 1)) / Math.sqrt(group.length);
    for (const { path, value } of group) edited = withValue(edited, path, value + scale * gaussian(random));
  }
  return mended(run, edited);
}

/** The same problem with ‖A‖ changed. Seen from the solution, scaling A cannot make that point infeasible. */
export function withNorm(problem: Problem, normA: number): Instance | undefined {
  if (problem.solution === undefined || problem.normA === 0) return undefined;
  const centred = norm(problem.solution) === 0 ? problem.instance : centredAt(problem, problem.solution);
  return centred && { ...centred, A: centred.A.map((row) => row.map((entry) => (entry * normA) / problem.normA)) };
}

/** A new half-space through the solution that faces the start, more or less, beside the old ones or in their place. */
function withCut({ problem }: Run, random: Random): Instance {
  const side = randomItem(random, SIDES);
  const z = problem.argument(side, problem.neighbourhood.center);
  const facing = normalize(difference(problem.argument(side, problem.start), z));
  const normal = moved(facing, random() ** 4, randomDirection(random, z.length));
  const kept = random() < 0.5 ? [] : (problem.instance[side] ?? []).slice(0, 7);
  return { ...problem.instance, [side]: [...kept, halfspace(normal, dot(normal, z))] };
}

/** Removes, replaces or adds a part of the instance. */
export function restructure(run: Run, random: Random): Case | undefined {
  const { problem } = run;
  const choice = random();
  if (choice < 0.4) return mended(run, withCut(run, random));
  if (choice < 0.5) return mended(run, withNorm(problem, random() < 0.5 ? 1 : problem.normA * 2 ** gaussian(random)));
  const witness = run.distance(1).point;
  const edits = [...structuralEdits(problem, { witness: witness && toVector(witness) })];
  return edits.length === 0 ? undefined : mended(run, randomItem(random, edits));
}

/** Changes the stepsize, the budget or the control's own number. */
export function retune({ case: testCase, problem }: Run, random: Random, beyondLimit: boolean): Case {
  const { control, iterations, stepsize } = testCase;
  const choice = random();
  if (choice < 0.6) {
    const factor = Math.exp(gaussian(random) * randomItem(random, [0.05, 0.5, 3]));
    const share = stepsize * problem.theta;
    // Within (3.3) it is the odds of λθ that move, so that both ends of the range can be approached.
    const next = beyondLimit ? share * factor : (share * factor) / (1 - share + share * factor);
    return withStepsize(testCase, next / problem.theta);
  }
  if (choice < 0.75)
    return { ...testCase, iterations: Math.min(256, Math.max(1, Math.round(iterations * 2 ** gaussian(random)))) };
  if (control.kind === "most-violated")
    return { ...testCase, control: { ...control, alpha: Math.min(1, 2 * random()) || 1 } };
  if (control.kind === "stochastic") return { ...testCase, seed: Math.floor(random() * 2 ** 30) };
  return { ...testCase, randomWeights: false, control: { kind: randomItem(random, ["cyclic", "parallel"] as const) } };
}
