import fc from "fast-check";
import { SAMPLING } from "../../generators/cases.js";
import { onDemand } from "../adapters/on-demand.js";
import { type SolverOptions, withPromises } from "../adapters/open-runner.js";
import { requireProblem } from "../certificates/open.js";
import type { Claim } from "../claim/claim.js";
import { explainDoubt } from "../claim/doubts.js";
import { readInstances } from "../formats/read-files.js";
import { examineNow } from "../judge/drive.js";
import { type Examination, examine } from "../judge/examine.js";
import { followedUp } from "../judge/follow-up.js";
import type { Case } from "../model/case.js";
import { InputError } from "../model/input-error.js";
import { type AnyClaim, Catalogue } from "../plan/catalogue.js";
import { selectClaims, vetClaims } from "../plan/claims.js";
import type { InstanceSource } from "../plan/instances.js";
import { type SelectionOptions, selectionIn } from "../plan/options.js";
import { followsUp, makePlan, type Plan, sourcesOf } from "../plan/plan.js";
import { prepareInstance } from "../plan/prepare-instance.js";
import { failureText } from "../report/text.js";
import { Ledger } from "../results/ledger.js";
import { BUILT_IN, runBuiltIn } from "../solver/built-in.js";
import { draftReport, solverOf } from "../verdict/conclude.js";

/** The seed and the number of cases are fast-check's to choose, and claims of your own are imported, not loaded. */
export interface PropertyOptions extends Omit<SelectionOptions, "seed" | "load">, Omit<SolverOptions, "signal"> {
  /** Draw cases on these instances, or instance files, and not on generated ones. */
  instances?: readonly InstanceSource[];
}

const ELSEWHERE = {
  seed: "give it to fc.assert",
  cases: "give fc.assert a numRuns",
  load: "import the claim or the family, and pass it",
};

function requireOwnOptions(options: PropertyOptions): void {
  for (const [name, advice] of Object.entries(ELSEWHERE))
    if (Reflect.get(options, name) !== undefined) throw new InputError(`property takes no ${name}: ${advice}`);
}

function casesFor(
  plan: Plan,
  claims: readonly Claim[],
  { instances = [], iterations }: PropertyOptions,
): fc.Arbitrary<Case> {
  const given = instances
    .flatMap((source) => (typeof source === "string" ? readInstances(source) : [source]))
    .map((instance) => prepareInstance(requireProblem(instance)));
  const cases = fc.oneof(...sourcesOf(plan, given));
  if (plan.solver.builtIn || !claims.some(({ sampled }) => sampled)) return cases;
  // A check samples few of an outside solver's cases. Here the others would all be discarded.
  return cases.map((testCase) => ({
    ...testCase,
    runs: testCase.runs ?? SAMPLING.runs,
    iterations: iterations ?? Math.min(testCase.iterations, SAMPLING.iterations),
  }));
}

/** Throws a violation, and discards a case that decided nothing, so that every run that fast-check counts could have failed. */
function settle(
  { seed, solver }: Plan,
  claims: readonly Claim[],
  asked: readonly string[],
  examination: Examination,
): void {
  const { outcomes } = examination;
  const fault = outcomes.find((outcome) => outcome.fault !== undefined)?.fault;
  if (fault !== undefined) throw new InputError(`the claim has a mistake: ${fault}`);
  const doubt = outcomes.find((outcome) => outcome.doubt?.kind === "undefined")?.doubt;
  if (doubt !== undefined) throw new InputError(`the claim has a mistake: ${explainDoubt(doubt)}`);
  if (outcomes.some(({ verdict }) => verdict === "violated")) {
    const ledger = new Ledger(claims.length);
    ledger.record(examination);
    const report = draftReport({ command: "check", seed, solver }, claims, ledger.close());
    throw new Error(report.claims.flatMap((claim) => failureText(claim)).join("\n"));
  }
  fc.pre(outcomes.some(({ verdict }, i) => verdict === "holds" && asked.includes(claims[i].id)));
}

export function propertyOf(
  claim: string | AnyClaim,
  options: PropertyOptions,
): fc.IPropertyWithHooks<[Case]> | fc.IAsyncPropertyWithHooks<[Case]> {
  requireOwnOptions(options);
  const catalogue = Catalogue.of(options);
  const runner = options.solver === undefined ? BUILT_IN : onDemand({ ...options, solver: options.solver });
  const solver = withPromises(solverOf(runner), options);
  const { claims } = selectClaims(catalogue, [claim], { builtIn: solver.builtIn });
  const [inapplicable] = vetClaims(claims, solver);
  if (inapplicable !== undefined) throw new InputError(inapplicable);
  const asked = catalogue.select(catalogue.asked([claim]) ?? []).map(({ id }) => id);
  const plan = makePlan({ seed: 0, solver, selection: selectionIn(options) }, catalogue);
  const cases = casesFor(plan, claims, options);
  const immediate = { ...BUILT_IN, info: solver, run: runBuiltIn };
  if (!solver.builtIn)
    return fc.asyncProperty(cases, async (testCase) =>
      settle(plan, claims, asked, await examine(testCase, claims, runner)),
    );
  return fc.property(cases, (testCase) => {
    const first = examineNow(testCase, claims, immediate);
    settle(plan, claims, asked, followsUp(plan, options.instances ?? []) ? followedUp(first, claims) : first);
  });
}
