import { type Claim, type Hypothesis, requireClaim } from "../src/claim/claim.js";
import { type FormulaRules, formulaCheck, formulaHolds } from "../src/formula/check.js";
import { PERTURBED_RUNS, withEstimatedRounding } from "../src/formula/sequences.js";
import type { Program } from "../src/formula/sides.js";
import { statementOf } from "../src/formula/typeset.js";
import { UsersFormula } from "../src/formula/users.js";
import { InputError, showValue, unknownName } from "../src/model/input-error.js";
import { requireId } from "../src/model/validate.js";
import * as known from "./hypotheses.js";

/** A hypothesis, a list of them, a hypothesis's id, or a formula that must hold at every k. */
export type Assumption = string | Hypothesis | readonly Hypothesis[];

export interface FormulaClaim extends Pick<Claim, "title" | "topic"> {
  id: string;
  formula: string;
  /** What is assumed besides the standing hypotheses and x_1 ∈ X. */
  assuming?: Assumption | readonly Assumption[];
  /** By default the formula itself, in the paper's symbols. */
  statement?: string;
}

const isHypothesis = (item: unknown): item is Hypothesis =>
  typeof (item as Hypothesis | undefined)?.holds === "function";
/** The hypotheses that a user can name by id: all that hypotheses.ts exports. */
const HYPOTHESES: readonly Hypothesis[] = Object.values<unknown>(known).flat().filter(isHypothesis);

interface Assumed {
  hypothesis: Hypothesis;
  formula?: UsersFormula<Program>;
}

function assumed(assumption: unknown): Assumed {
  if (isHypothesis(assumption)) return { hypothesis: assumption };
  if (typeof assumption !== "string")
    throw new InputError(`expected a hypothesis, its id or a formula, got ${showValue(assumption)}`, ["assuming"]);
  if (/[<>=≤≥]/.test(assumption)) {
    const formula = new UsersFormula(assumption, ["<=", ">=", "=="], (program) => program);
    const holds: Hypothesis["holds"] = (run) => formulaHolds(formula.for(run), run);
    return { formula, hypothesis: { id: assumption, statement: statementOf(formula.formula), holds } };
  }
  const hypothesis = HYPOTHESES.find(({ id }) => id === assumption);
  if (hypothesis !== undefined) return { hypothesis };
  throw new InputError(unknownName("hypothesis", assumption, [...new Set(HYPOTHESES.map(({ id }) => id))]));
}

/** Tells the reader of a failure what the allowance for a solver's own sequences rests on. */
const explainEstimate: FormulaRules["explain"] = ({ trace }) => ({
  lines: [
    `the rounding of the solver's own sequences is an estimate, from ${trace.extraShifts ? `${PERTURBED_RUNS} runs on perturbed data` : "how they change with x"}`,
  ],
});

function usesSequences({ resolved }: Program): boolean {
  return resolved.terms.some(({ reported }) => reported);
}

function usesSolution({ resolved, usesWitness }: Program): boolean {
  return (
    usesWitness.includes(true) || resolved.terms.some(({ needs }) => needs === "solution" || needs === "error-bound")
  );
}

function fromFormula({ id, title, topic, formula: text, assuming = [], statement }: FormulaClaim): Claim {
  const formula = new UsersFormula(text, ["<=", ">="], (program) =>
    formulaCheck(program, usesSequences(program) ? { explain: explainEstimate } : {}),
  );
  const check: Claim["check"] = (run, tally) => formula.for(run)(run, tally);
  const assumptions = [assuming].flat(2).map(assumed);
  const formulas = [formula, ...assumptions.flatMap((assumption) => assumption.formula ?? [])];
  const needs = new Set(formulas.flatMap(({ draft }) => draft.resolved.terms.map((term) => term.needs)));
  const own = assumptions.map(({ hypothesis }) => hypothesis);
  // Only Algorithm 3.1 has a control.
  const controls = [known.mostViolatedControl, known.intermittentControl, known.stochasticControl, known.intermittence];
  const hasSteps = needs.has("algorithm-3.1") || own.some((hypothesis) => controls.includes(hypothesis));
  const given = own.filter((hypothesis) => !known.standing.includes(hypothesis));
  // Noisy data usually leave no solution. A formula that mentions no solution is still checked on such a problem.
  const standing = formulas.some(({ draft }) => usesSolution(draft))
    ? known.standing
    : known.standing.filter((hypothesis) => hypothesis !== known.knownSolution);
  const isOwnCode = assumptions.some(({ hypothesis, formula }) => !formula && !HYPOTHESES.includes(hypothesis));
  const assumes = given.length > 0 ? `, if ${given.map((hypothesis) => hypothesis.statement).join(" and ")}` : "";
  return {
    id: requireId(id, "claim"),
    title,
    topic,
    statement: statement ?? `${statementOf(formula.formula)}${assumes}.`,
    hypotheses: [
      ...new Set([...standing, known.startInX, ...(needs.has("error-bound") ? [known.errorBound] : []), ...own]),
    ],
    needs: hasSteps ? "algorithm-3.1" : "feasible",
    formula: { text, assuming: own.map((hypothesis) => hypothesis.id) },
    wholeRun: isOwnCode || formulas.some(({ draft }) => !draft.local),
    overlap: (run) => Math.max(...formulas.map(({ draft }) => draft.overlap(run))),
    requireTerms: (solver) => {
      for (const each of formulas) each.requireTerms(solver);
    },
    moreRuns: usesSequences(formula.draft) ? (run) => withEstimatedRounding(check, run) : undefined,
    check,
  };
}

/** A claim from one formula, or from a `check` function of your own. */
export function defineClaim(claim: Claim | FormulaClaim): Claim {
  return typeof claim?.formula === "string" && !("check" in claim) ? fromFormula(claim) : requireClaim(claim as Claim);
}

/** The claims of `--conjecture`, each under all the assumptions. */
export function conjectures(formulas: readonly string[], assuming: readonly string[] = []): Claim[] {
  return formulas.map((formula, i) =>
    fromFormula({ id: i === 0 ? "conjecture" : `conjecture-${i + 1}`, formula, assuming }),
  );
}
