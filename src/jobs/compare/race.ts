import type { Arbitrary } from "fast-check";
import { finishingCases } from "../../../generators/outside.js";
import { isInX } from "../../certificates/membership.js";
import { refusal } from "../../geometry/accepted.js";
import { Problem } from "../../geometry/problem.js";
import { provenanceOf } from "../../judge/examine.js";
import type { Case, Trace } from "../../model/case.js";
import { InputError } from "../../model/input-error.js";
import { type OptionsOf, resolveOptions } from "../../model/option.js";
import { gaugeError } from "../../numeric/rounding.js";
import { valueInTurn, withDefaultSettings } from "../../numeric/sampling.js";
import { norm } from "../../numeric/vector.js";
import { COMPARE_OPTIONS, DEFAULT_CASES } from "../../options/jobs.js";
import { withParameters } from "../../plan/parameters.js";
import { type Plan, roundOf } from "../../plan/plan.js";
import type { PreparedInstance } from "../../plan/prepare-instance.js";
import { type CaseRange, Hangs, MOST_HANGS, runOnLanes } from "../../pool/lanes.js";
import { type Note, wordNote } from "../../report/notes.js";
import { COMPARISON_FORMAT, type Result, type SolverComparison, standingOf } from "../../results/standings.js";
import type { CheckOptions } from "../check.js";
import type { SolverGroup } from "./solver-group.js";

/** The steps to the first iterate that is within the tolerance by our own evaluation, whatever the solver says. */
function stepsToSolve({ points, status }: Trace, { tolerance }: Case, problem: Problem, unit: number): number | null {
  const first = points.findIndex(
    (x) =>
      problem.violation(x) <= tolerance &&
      problem.distanceToX(x) <= 2 * gaugeError(problem.n, problem.m, norm(x) + problem.size, unit),
  );
  return first < 0 || status === undefined ? null : first;
}

class Contestant {
  readonly results: Result[] = [];
  readonly complaints: string[] = [];
  private readonly hangs = new Hangs();
  private declined = 0;
  private warm = false;

  constructor(
    private readonly group: SolverGroup,
    private readonly position: number,
  ) {}

  async run(testCase: Case, problem: Problem, index: number): Promise<Result> {
    const { group, position } = this;
    if (this.hangs.tooMany) return { steps: null, seconds: null };
    // The first run pays for compiling and for imports.
    if (!this.warm) await group.run(position, { ...testCase, iterations: Math.min(testCase.iterations, 32) }, problem);
    const began = performance.now();
    const trace = this.hangs.count(await group.run(position, testCase, problem));
    const seconds = (performance.now() - began) / 1000;
    const { misbehaviour, points } = trace;
    this.warm = misbehaviour === undefined || this.complaints.length > 0;
    if (misbehaviour) this.complaints.push(`case ${index}: ${misbehaviour.message}`);
    if (trace.declined !== undefined) this.declined++;
    const steps = stepsToSolve(trace, testCase, problem, provenanceOf(group.runners[position]).unit);
    // A solver need not stop when it is feasible, and is not charged for the steps after that.
    return { steps, seconds: steps === null ? null : (seconds * steps) / (points.length - 1) };
  }

  get notes(): Note[] {
    const [solver, { complaints }] = [this.group.names[this.position], this];
    const broken: Note = { kind: "protocol-broken", solver, cases: complaints.length, first: complaints[0] };
    const hung: Note = { kind: "solver-hung", solver, cases: MOST_HANGS };
    const declined: Note[] = this.declined > 0 ? [{ kind: "solver-declined", solver, cases: this.declined }] : [];
    return [...declined, ...(complaints.length > 0 ? [broken] : []), ...(this.hangs.tooMany ? [hung] : [])];
  }
}

/** Runs every solver on the same cases, one after another, so that their times can be compared. */
export async function runRace(
  plan: Plan,
  group: SolverGroup,
  prepared: readonly PreparedInstance[],
  options: OptionsOf<typeof COMPARE_OPTIONS> & Pick<CheckOptions, "signal" | "onProgress">,
): Promise<SolverComparison> {
  const { seed, caseOptions, info, parameters } = plan;
  const given = prepared.map(({ notes, diagnosis, ...instance }) => instance);
  for (const { instance } of given) {
    const refused = refusal(instance, info);
    if (refused !== undefined)
      throw new InputError(`${instance.name ?? "an instance"} does not suit every solver: a ${refused}`);
  }
  const generated = (): Arbitrary<Case> => withDefaultSettings(() => finishingCases(caseOptions, info));
  const sources =
    given.length > 0
      ? roundOf({ ...plan, info: { ...info, promises: "feasible" } }, given).sources
      : [withParameters(generated(), parameters)];
  const count = resolveOptions(COMPARE_OPTIONS, options).cases ?? Math.max(DEFAULT_CASES.other, given.length);
  const contestants = group.runners.map((_, position) => new Contestant(group, position));
  const stopped = (): boolean => options.signal?.aborted === true;
  let problem: Problem | undefined;
  /** Each solver's result on one case. There are none if the start is feasible. */
  const lane = async ({ from: index }: CaseRange): Promise<Result[]> => {
    const testCase = valueInTurn(sources, seed, index);
    problem = new Problem(testCase.instance, testCase.start, problem);
    if (problem.violation(problem.start) <= testCase.tolerance && isInX(problem, problem.start)) return [];
    const results: Result[] = [];
    for (const contestant of contestants) results.push(await contestant.run(testCase, problem, index));
    return results;
  };
  let done = 0;
  const collect = (results: Result[]): number => {
    // An interrupt kills the solvers' processes, so the case that it fell in does not count.
    if (stopped()) return 0;
    for (const [i, result] of results.entries()) contestants[i].results.push(result);
    done++;
    options.onProgress?.(done, count);
    return 1;
  };
  // A single lane, since solvers that ran at the same time would slow each other.
  await runOnLanes([lane], { range: { from: 0, to: count }, batch: 1, stopped, collect });

  const [partial, cases] = [done < count, contestants[0].results.length];
  const notes: Note[] = prepared.flatMap(({ notes, diagnosis }) =>
    diagnosis ? [...notes, { kind: "quoted", text: diagnosis }] : notes,
  );
  if (cases < done) notes.push({ kind: "feasible-starts-left-out", cases: done - cases });
  for (const [name, range] of Object.entries(parameters)) notes.push({ kind: "parameter-drawn", name, ...range });
  if (!partial) notes.push(...contestants.flatMap((contestant) => contestant.notes));
  return {
    format: COMPARISON_FORMAT,
    seed,
    cases,
    accepts: caseOptions.accepts ?? "any",
    ...(partial && { partial }),
    solvers: contestants.map(({ results }, i) => standingOf(group.names[i], results, group.runners[i].info.promises)),
    notes: notes.map(wordNote),
  };
}
