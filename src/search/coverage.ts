import type { Run } from "../claim/run.js";
import { roundToDigits } from "../numeric/digits.js";
import type { SearchReport } from "../results/report.js";

type Covered = NonNullable<SearchReport["covered"]>;
type Extremes = [least: number, most: number];

function widened([least, most]: Extremes = [Infinity, -Infinity], value: number): Extremes {
  return [Math.min(least, value), Math.max(most, value)];
}

function joined(names: readonly string[] = [], name: string | undefined): string[] {
  return name === undefined || names.includes(name) ? [...names] : [...names, name].sort();
}

export function covering(before: Covered | undefined, { case: testCase, problem, steps }: Run): Covered {
  const parameters = Object.entries(testCase.parameters ?? {}).map(([name, value]) => [
    name,
    widened(before?.parameters?.[name], value),
  ]);
  return {
    decided: (before?.decided ?? 0) + 1,
    dimension: widened(before?.dimension, problem.n),
    constraints: widened(before?.constraints, problem.f.count + problem.g.count),
    steps: widened(before?.steps, steps),
    stepsize: widened(before?.stepsize, roundToDigits(testCase.stepsize * problem.theta, 12)),
    families: joined(before?.families, testCase.instance.name),
    controls: joined(before?.controls, testCase.control.kind),
    ...(parameters.length > 0 && { parameters: Object.fromEntries(parameters) }),
  };
}
