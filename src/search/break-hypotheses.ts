import { covers, modulusAround, modulusOnX } from "../certificates/holder.js";
import { isInX } from "../certificates/membership.js";
import { halfspace } from "../edits/geometry.js";
import { restate, tryProblem } from "../edits/restate.js";
import { Problem } from "../geometry/problem.js";
import type { Case } from "../model/case.js";
import { type Constraint, type Instance, isSetConstraint } from "../model/instance.js";
import { roundToDigits, roundUpToDigits } from "../numeric/digits.js";
import { type Random, randomDirection, randomIndex } from "../numeric/random.js";
import { argmax, difference, distance, dot, moved, norm, normalize, toArray, type Vector } from "../numeric/vector.js";

/** Breaks one hypothesis of a case, at random, and leaves the others standing. */
type HypothesisBreaker = (testCase: Case, problem: Problem, random: Random) => Case | undefined;

/** The unit direction from the solution to the start, or any if they coincide. */
function outward({ start, neighbourhood, n }: Problem, random: Random): Vector {
  const gap = difference(start, neighbourhood.center);
  return norm(gap) > 0 ? normalize(gap) : randomDirection(random, n);
}

/** The points at least `share` of the start's distance out from the solution, along a unit direction. */
function beyond(problem: Problem, direction: Vector, share: number): Constraint {
  return halfspace(
    direction.map((entry) => -entry),
    -dot(direction, problem.neighbourhood.center) - share * problem.reach,
  );
}

function within(problem: Problem, direction: Vector): Constraint {
  return halfspace(direction, dot(direction, problem.neighbourhood.center));
}

export function withModulus(testCase: Case, L: number): Case | undefined {
  return L > 0 && L < Infinity ? { ...testCase, instance: { ...testCase.instance, L } } : undefined;
}

export function withStepsize({ minStepsize, ...testCase }: Case, stepsize: number): Case {
  return { ...testCase, stepsize };
}

/** Only constraints with a normal have a smaller modulus on a flat X or AX, so this keeps those and may flatten X. */
const flattened: HypothesisBreaker = (testCase, problem, random) => {
  const bands = (constraints: Constraint[] = []): Constraint[] =>
    constraints.filter((c) => isSetConstraint(c) && "normal" in c.set);
  const { instance, n, neighbourhood, start } = problem;
  const kept: Instance = {
    ...instance,
    f: random() < 0.5 ? [] : bands(instance.f).slice(0, 2),
    g: bands(instance.g).slice(0, 2),
  };
  const normal = randomDirection(random, n);
  const offset = dot(normal, neighbourhood.center);
  const flat: Instance = {
    ...kept,
    X: { kind: "hyperplane", normal: toArray(normal), offset },
    start: toArray(moved(start, offset - dot(normal, start), normal)),
  };
  for (const edited of n > 1 ? [kept, flat] : [kept]) {
    const candidate = restate(testCase, problem, edited);
    const after = candidate && tryProblem(candidate.instance);
    const modulus = after && modulusOnX(after);
    if (candidate && after && modulus && !covers(modulus, modulusAround(after)))
      return withModulus(candidate, roundUpToDigits(modulus, 3));
  }
  return undefined;
};

const BREAKERS: Record<string, HypothesisBreaker> = {
  stepsize: (testCase, { theta }, random) => withStepsize(testCase, roundToDigits(8 ** random() / theta, 3)),
  "holder-modulus": (testCase, problem, random) =>
    withModulus(testCase, roundToDigits(modulusOnX(problem) * 8 ** (-problem.beta * random()), 3)),
  "holder-neighbourhood": flattened,
  "start-in-x": (testCase, problem, random) => {
    const direction = outward(problem, random);
    const offset =
      dot(direction, problem.neighbourhood.center) + random() * distance(problem.start, problem.neighbourhood.center);
    return restate(testCase, problem, {
      ...problem.instance,
      X: { kind: "halfspace", normal: toArray(direction), offset },
    });
  },
  "quasi-convexity": (testCase, problem, random) => {
    const direction = outward(problem, random);
    const [first = within(problem, direction), ...rest] = problem.instance.f ?? [];
    const union: Constraint = { kind: "min", of: [first, beyond(problem, direction, 1 + random())] };
    return restate(testCase, problem, { ...problem.instance, f: [union, ...rest] });
  },
  intermittence: (testCase, { f, start }, random) => {
    const values = f.functions.map((constraint) => constraint.value(start));
    return f.count === 0
      ? undefined
      : { ...testCase, starved: random() < 0.5 ? argmax(values) : randomIndex(random, f.count) };
  },
  consistency: (testCase, problem, random) => {
    const direction = outward(problem, random);
    const apart = [within(problem, direction), beyond(problem, direction, 2 * random())];
    return restate(testCase, problem, { ...problem.instance, f: [...(problem.instance.f ?? []).slice(2), ...apart] });
  },
};

function startedInX(testCase: Case): Case | undefined {
  const problem = new Problem(testCase.instance, testCase.start);
  if (isInX(problem, problem.start)) return testCase;
  const start = problem.start.slice();
  problem.X.project(start);
  return restate(testCase, problem, { ...problem.instance, start: toArray(start) });
}

/**
 * A case that breaks the dropped hypotheses. A hypothesis with no breaker, such as a user's own, is only left
 * unchecked.
 */
export function breakHypotheses(testCase: Case, dropped: readonly string[], random: Random): Case | undefined {
  let broken = dropped.length === 0 ? testCase : startedInX(testCase);
  for (const id of dropped.filter((name) => Object.hasOwn(BREAKERS, name))) {
    const problem: Problem | undefined = broken && tryProblem(broken.instance, broken.start);
    broken = broken && problem && BREAKERS[id](broken, problem, random);
  }
  return broken;
}
