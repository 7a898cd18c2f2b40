import { isInX, isSolution } from "../certificates/membership.js";
import { SolutionSet } from "../certificates/solution-set.js";
import type { Run } from "../claim/run.js";
import { centredAt } from "../edits/geometry.js";
import { mapNumbers, numbersIn, partAt, withValue } from "../edits/numbers.js";
import { geometryOf, structuralEdits } from "../edits/plainer.js";
import { restate, tryProblem } from "../edits/restate.js";
import type { Problem } from "../geometry/problem.js";
import { type Accepts, CONSTRAINT_SETS } from "../model/accepts.js";
import type { Case, ParameterRange } from "../model/case.js";
import type { Path } from "../model/input-error.js";
import { type Instance, SIDES } from "../model/instance.js";
import { isSparse, mapEntries } from "../model/matrix-data.js";
import { gaussian, type Random, randomDirection, randomItem } from "../numeric/random.js";
import { difference, dot, moved, norm, normalize, toArray, toVector } from "../numeric/vector.js";
import { withStepsize } from "./break-hypotheses.js";

/** The neighbours of a case that the search tries. */

/** Puts the start back in X and the solution back in S, where they were so before the edit. */
function repaired({ case: testCase, problem, solutions }: Run, edited: Instance | undefined): Case | undefined {
  const after = edited && tryProblem({ ...edited, beta: undefined, L: 1 }, edited.start, problem);
  if (after?.solution === undefined) return undefined;
  const start = after.start.slice();
  if (isInX(problem, problem.start)) after.X.project(start);
  let solution = after.solution;
  if (solutions.consistent && !isSolution(after, solution)) {
    const unsolved = tryProblem({ ...after.instance, solution: undefined }, undefined, after) as Problem;
    const found = new SolutionSet(unsolved).bracket(solution).point;
    if (found === undefined) return undefined;
    solution = found;
  }
  return restate(testCase, problem, { ...after.instance, start: toArray(start), solution: toArray(solution) });
}

/** Where an instance has a vector, or a number that is not in one. */
function vectorsIn(instance: Instance): Path[] {
  const paths = numbersIn({ ...geometryOf(instance), A: undefined, solution: undefined }).map(({ path }) =>
    typeof path.at(-1) === "number" ? path.slice(0, -1) : path,
  );
  return [...new Map(paths.map((path) => [path.join(), path])).values()];
}

/** A Gaussian step, of relative size σ, on one vector or number of the instance, or on all of them. */
export function perturb(run: Run, sigma: number, random: Random): Case | undefined {
  const { instance, reach } = run.problem;
  const all = [isSparse(instance.A) ? ["A", "values"] : ["A"], ...vectorsIn(instance)];
  let edited = instance;
  for (const path of random() < 0.25 ? all : [randomItem(random, all)]) {
    const part = partAt(instance, path);
    const entries = [part].flat(2).filter((entry) => typeof entry === "number");
    const size = entries.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    const isLength = ["offset", "lower", "upper", "start", "center"].some((key) => path.includes(key));
    const scale = (sigma * (isLength ? reach : size || 1)) / Math.sqrt(entries.length);
    const stepped = mapNumbers(part, (value) => value + scale * gaussian(random));
    edited = withValue(edited, path, stepped);
  }
  return repaired(run, edited);
}

/** The same problem with ‖A‖ changed. Seen from the solution, scaling A cannot make that point infeasible. */
export function withNorm(problem: Problem, normA: number): Instance | undefined {
  if (problem.solution === undefined || problem.normA === 0) return undefined;
  const centred = norm(problem.solution) === 0 ? problem.instance : centredAt(problem, problem.solution);
  return centred && { ...centred, A: mapEntries(centred.A, (entry) => (entry * normA) / problem.normA) };
}

/**
 * Adds a half-space through the solution that roughly faces the start, beside the old constraints or in their place. A
 * solver that takes only equations gets its hyperplane.
 */
function withCut({ problem }: Run, random: Random, accepts: Accepts): Instance {
  const side = randomItem(random, SIDES);
  const z = problem.argument(side, problem.neighbourhood.center);
  const facing = normalize(difference(problem.argument(side, problem.start), z));
  const normal = moved(facing, random() ** 4, randomDirection(random, z.length));
  const kept = random() < 0.5 ? [] : (problem.instance[side] ?? []).slice(0, 7);
  const kind = CONSTRAINT_SETS[accepts].includes("halfspace") ? "halfspace" : "hyperplane";
  const set = { kind, normal: toArray(normal), offset: dot(normal, z) + 0 };
  return { ...problem.instance, [side]: [...kept, { set }] };
}

export function restructure(run: Run, random: Random, accepts: Accepts): Case | undefined {
  const { problem } = run;
  const choice = random();
  if (choice < 0.4) return repaired(run, withCut(run, random, accepts));
  if (choice < 0.5) return repaired(run, withNorm(problem, random() < 0.5 ? 1 : problem.normA * 2 ** gaussian(random)));
  const witness = run.distance(1).point;
  const edits = [...structuralEdits(problem, { witness: witness && toVector(witness) })];
  return edits.length === 0 ? undefined : repaired(run, randomItem(random, edits));
}

export function changeLength(testCase: Case, random: Random, most: number): Case {
  return {
    ...testCase,
    iterations: Math.min(most, Math.max(1, Math.round(testCase.iterations * 2 ** gaussian(random)))),
  };
}

/** Moves one of the solver's parameters, by a share of its range or of itself. A move past an end stops there. */
export function moveParameter(testCase: Case, name: string, range: ParameterRange, random: Random): Case {
  const { min, max, integer } = range;
  const value = testCase.parameters?.[name] ?? min;
  const step = gaussian(random) * 0.5 * 1e-4 ** (random() ** 2);
  const change = random() < 0.5 || value === 0 ? step * (max - min) : value * Math.expm1(4 * step);
  const next = value + (integer ? Math.sign(change) * Math.ceil(Math.abs(change)) : change);
  return withParameter(testCase, name, Math.min(max, Math.max(min, next)));
}

export function withParameter(testCase: Case, name: string, value: number): Case {
  return { ...testCase, parameters: { ...testCase.parameters, [name]: value } };
}

/** Changes the stepsize or the control's own number. Only a solver that promises Algorithm 3.1 has a control. */
export function retune({ case: testCase, problem, provenance }: Run, random: Random, beyondLimit: boolean): Case {
  const { control, stepsize } = testCase;
  if (random() < 0.7 || provenance.promises !== "algorithm-3.1") {
    const factor = Math.exp(gaussian(random) * randomItem(random, [0.05, 0.5, 3]));
    const share = stepsize * problem.theta;
    // Within (3.3) it is the odds of λθ that move, so that both ends of the range can be approached.
    const next = beyondLimit ? share * factor : (share * factor) / (1 - share + share * factor);
    return withStepsize(testCase, next / problem.theta);
  }
  if (control.kind === "most-violated")
    return { ...testCase, control: { ...control, alpha: Math.min(1, 2 * random()) || 1 } };
  if (control.kind === "stochastic") return { ...testCase, seed: Math.floor(random() * 2 ** 30) };
  return { ...testCase, randomWeights: false, control: { kind: randomItem(random, ["cyclic", "parallel"] as const) } };
}
