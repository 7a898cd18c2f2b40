import { finishingCases } from "../../../generators/outside.js";
import { isInX } from "../../certificates/membership.js";
import { refusal } from "../../geometry/accepted.js";
import { Problem } from "../../geometry/problem.js";
import { provenanceOf } from "../../judge/examine.js";
import type { Case, Trace } from "../../model/case.js";
import { InputError } from "../../model/input-error.js";
import { LIMITS } from "../../model/limits.js";
import { requireInteger } from "../../model/validate.js";
import { gaugeError } from "../../numeric/rounding.js";
import { valueAt, withDefaultSettings } from "../../numeric/sampling.js";
import { norm } from "../../numeric/vector.js";
import { withParameters } from "../../plan/parameters.js";
import { type Plan, sourcesOf } from "../../plan/plan.js";
import type { PreparedInstance } from "../../plan/prepare-instance.js";
import { MOST_HANGS } from "../../pool/open-lanes.js";
import { oneLine } from "../../report/terminal.js";
import { COMPARISON_FORMAT, type Result, type SolverComparison, standingOf } from "../../results/standings.js";
import { DEFAULT_CASES } from "../check.js";
import type { CompareOptions } from "./options.js";
import type { SolverGroup } from "./solver-group.js";

/** The steps to the first iterate that is within the tolerance by our own evaluation, whatever the solver says. */
function stepsToSolve(
  { points, misbehaviour }: Trace,
  { tolerance }: Case,
  problem: Problem,
  unit: number,
): number | null {
  const first = points.findIndex(
    (x) =>
      problem.violation(x) <= tolerance &&
      problem.distanceToX(x) <= 2 * gaugeError(problem.n, problem.m, norm(x) + problem.size, unit),
  );
  return first < 0 || misbehaviour !== undefined ? null : first;
}

/** One solver's results so far. */
class Lane {
  readonly results: Result[] = [];
  readonly complaints: string[] = [];
  private hangs = 0;
  private warm = false;

  constructor(
    private readonly group: SolverGroup,
    private readonly position: number,
  ) {}

  async run(testCase: Case, problem: Problem, index: number): Promise<Result> {
    const { group, position } = this;
    if (this.hangs >= MOST_HANGS) return { steps: null, seconds: null };
    // The first run pays for compiling and for imports.
    if (!this.warm) await group.run(position, { ...testCase, iterations: Math.min(testCase.iterations, 32) }, problem);
    const began = performance.now();
    const trace = await group.run(position, testCase, problem);
    const seconds = (performance.now() - began) / 1000;
    const { misbehaviour, points } = trace;
    this.warm = misbehaviour === undefined || this.complaints.length > 0;
    this.hangs = misbehaviour?.kind === "timeout" ? this.hangs + 1 : 0;
    if (misbehaviour) this.complaints.push(`case ${index}: ${misbehaviour.message}`);
    const steps = stepsToSolve(trace, testCase, problem, provenanceOf(group.runners[position]).unit);
    // A solver need not stop when it is feasible, and is not charged for the steps after that.
    return { steps, seconds: steps === null ? null : (seconds * steps) / (points.length - 1) };
  }

  notes(name: string): string[] {
    const { complaints } = this;
    return [
      ...(complaints.length > 0
        ? [`${name} broke the protocol on ${complaints.length} of the cases, first on ${complaints[0]}`]
        : []),
      ...(this.hangs >= MOST_HANGS
        ? [`${name} hung on ${MOST_HANGS} cases in a row, and the rest count as unsolved.`]
        : []),
    ];
  }
}

/** Runs every solver on the same cases, one after another, so that their times can be compared. */
export async function runRace(
  plan: Plan,
  group: SolverGroup,
  prepared: readonly PreparedInstance[],
  options: CompareOptions,
): Promise<SolverComparison> {
  const { seed, caseOptions, solver, parameters } = plan;
  const given = prepared.map(({ notes, diagnosis, ...instance }) => instance);
  for (const { instance } of given) {
    const refused = refusal(instance, solver);
    if (refused !== undefined)
      throw new InputError(`${instance.name ?? "an instance"} does not suit every solver: a ${refused}`);
  }
  const sources =
    given.length > 0
      ? sourcesOf({ ...plan, solver: { ...solver, promises: "feasible" } }, given)
      : [
          withParameters(
            withDefaultSettings(() => finishingCases(caseOptions, solver)),
            parameters,
          ),
        ];
  const count = requireInteger(options.cases ?? Math.max(DEFAULT_CASES.other, given.length), 0, LIMITS.cases, [
    "cases",
  ]);
  const lanes = group.runners.map((_, position) => new Lane(group, position));
  const indices: number[] = [];
  let [done, problem]: [number, Problem | undefined] = [0, undefined];
  for (; done < count && !options.signal?.aborted; done++) {
    const testCase = valueAt(sources[done % sources.length], seed, done);
    problem = new Problem(testCase.instance, testCase.start, problem);
    if (problem.violation(problem.start) <= testCase.tolerance && isInX(problem, problem.start)) continue;
    const results: Result[] = [];
    for (const lane of lanes) results.push(await lane.run(testCase, problem, done));
    if (options.signal?.aborted) break;
    for (const [i, lane] of lanes.entries()) lane.results.push(results[i]);
    indices.push(done);
    options.onProgress?.(done + 1, count);
  }
  const partial = done < count;
  return {
    format: COMPARISON_FORMAT,
    seed,
    cases: indices.length,
    accepts: caseOptions.accepts ?? "any",
    ...(partial && { partial }),
    solvers: lanes.map(({ results }, i) => standingOf(group.names[i], results, group.runners[i].info.promises)),
    notes: [
      ...prepared.flatMap(({ notes, diagnosis }) => [...notes, ...(diagnosis ? [diagnosis] : [])]),
      ...(indices.length < done ? [`Left out ${done - indices.length} of the cases, whose start was feasible.`] : []),
      ...Object.entries(parameters).map(([name, { min, max }]) =>
        min === max ? `${name} is ${min}.` : `${name} is drawn from ${min}..${max} for each case; --set fixes it.`,
      ),
      ...(partial ? [] : lanes.flatMap((lane, i) => lane.notes(oneLine(group.names[i])))),
    ],
  };
}
